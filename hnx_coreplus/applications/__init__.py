"""The applications of the paper: influence, dense cover and vulnerability."""
