cdef int poll(size_t work) except -1 nogil
