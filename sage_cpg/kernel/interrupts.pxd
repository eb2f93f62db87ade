cdef int poll(size_t work) except -1 nogil


cdef inline int poll_seldom(size_t* turns) except -1 nogil:
    """Count one turn of a loop that is too tight for a call in each."""
    turns[0] += 1
    return poll(1 << 15) if turns[0] % 1024 == 0 else 0
