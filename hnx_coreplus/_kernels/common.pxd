# Types and small helpers that the kernels share.

from libc.stdint cimport int32_t, int64_t, uint64_t

ctypedef int32_t index_t       # a node, an edge, a degree or a size
ctypedef int64_t offset_t   # a position among the incidences

cdef extern from *:
    """
    #if defined(__GNUC__) || defined(__clang__)
    /* Without the empty asm, GCC deletes calls to a function that only prefetches. */
    #define HNX_PREFETCH(at) do { __builtin_prefetch(at); __asm__ volatile(""); } while (0)
    #else
    #define HNX_PREFETCH(at) ((void)0)
    #endif
    """
    void prefetch "HNX_PREFETCH"(const void* address) noexcept nogil


cdef inline uint64_t scramble(uint64_t x) noexcept nogil:
    # The output function of SplitMix64: a bijection that spreads every bit over the word.
    x += 0x9E3779B97F4A7C15ULL
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9ULL
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBULL
    return x ^ (x >> 31)


cdef inline double uniform(uint64_t* stream) noexcept nogil:
    # The next number of a SplitMix64 stream, in [0, 1). Times a count, it stays under the count.
    stream[0] += 0x9E3779B97F4A7C15ULL
    return <int64_t>(scramble(stream[0]) >> 11) * (1.0 / 9007199254740992.0)


cdef inline index_t root_of(index_t* parent, index_t node) noexcept nogil:
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


cdef inline index_t largest_at(index_t* values, index_t count, index_t rank) noexcept nogil:
    # The rank-th largest value, counted from 1, or 0. It never branches on the values.
    cdef index_t i, trial, reaching, found = 0, bit = 1, highest = 0
    if count <= 8:
        for trial in range(count):
            reaching = 0
            for i in range(count):
                reaching += values[i] >= values[trial]
            found = max(found, values[trial] * (reaching >= rank))
        return found
    for i in range(count):
        highest = max(highest, values[i])
    while bit <= highest >> 1:
        bit <<= 1
    while bit:
        trial = found | bit
        reaching = 0
        for i in range(count):
            reaching += values[i] >= trial
        found = trial if reaching >= rank else found
        bit >>= 1
    return found
