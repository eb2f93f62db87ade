cdef enum:
    MAX_ORDER = 128
    SPOKE = 2  # where a vertex's spoke is among its neighbours
    FAR = 255  # the distance of a vertex outside the last ball


cdef class PartialGraph:
    cdef readonly int order
    cdef readonly int missing
    cdef int k
    cdef unsigned char degree[MAX_ORDER]
    cdef unsigned char near[MAX_ORDER][3]
    cdef unsigned char distance[MAX_ORDER]
    cdef unsigned int steps

    cpdef int add_spoke(self, int u, int v) except -1
    cpdef int remove_spoke(self, int u) except -1
    cpdef list edges(self)
    cpdef tuple permutation(self)
    cdef int ball(self, int a, int b, int radius) noexcept
    cdef int poll(self) except -1
