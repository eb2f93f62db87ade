"""Lines of text for a batch of permutations of length k.

Permutation p is the graph with cycles 0..k-1 and k..2k-1 and spokes (i, k + p[i]).
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memcpy

cdef enum:
    MAX_SPOKES = 64
    BIAS = 63  # graph6 and sparse6 write six bits as this byte plus their value


cdef Py_ssize_t count_permutations(bytes batch, int k) except -1:
    """Return the size of a batch, having checked that no entry can index out of bounds."""
    if not 3 <= k <= MAX_SPOKES or len(batch) % k:
        raise ValueError(f"not a batch of permutations of length {k}")
    cdef const uint8_t* entries = batch
    cdef uint8_t largest = 0
    cdef Py_ssize_t i
    for i in range(len(batch)):
        largest = max(largest, entries[i])
    if largest >= k:
        raise ValueError(f"a permutation of length {k} has the entry {largest}")
    return len(batch) // k


cdef bytes order_field(int n):
    """Return the number of vertices as graph6 and sparse6 write it."""
    if n < 63:
        return bytes([BIAS + n])
    return bytes([126, BIAS, BIAS + (n >> 6), BIAS + (n & 63)])


def graph6(bytes batch not None, int k):
    """Return graph6 lines: each is a copy of the line for the two cycles, plus a bit a spoke."""
    cdef Py_ssize_t count = count_permutations(batch, k), _
    cdef int n = 2 * k, i, j, place
    header = order_field(n)
    cycles = bytearray(header + bytes([BIAS]) * ((n * (n - 1) // 2 + 5) // 6) + b"\n")

    # Edge (i, j) with i < j is bit number column[j] + i of the line.
    cdef int column[2 * MAX_SPOKES]
    for j in range(n):
        column[j] = 6 * len(header) + j * (j - 1) // 2
    for j in range(n):
        place = column[j] + j - 1 if j % k else column[j + k - 1] + j
        cycles[place // 6] += 32 >> place % 6

    cdef uint32_t spoke[MAX_SPOKES][MAX_SPOKES]  # the byte of the line << 8 | the bit in it
    for i in range(k):
        for j in range(k):
            place = column[k + j] + i
            spoke[i][j] = (place // 6) << 8 | 32 >> place % 6

    cdef Py_ssize_t width = len(cycles)
    cdef const char* blank = cycles
    cdef const uint8_t* p = batch
    lines = PyBytes_FromStringAndSize(NULL, count * width)
    cdef char* line = PyBytes_AS_STRING(lines)
    cdef uint32_t entry
    with nogil:
        for _ in range(count):
            memcpy(line, blank, width)
            for i in range(k):
                entry = spoke[i][p[i]]
                line[entry >> 8] += entry & 63
            line += width
            p += k
    return lines


cdef struct BitWriter:
    char* next
    uint32_t bits
    int pending


cdef inline void write_bits(BitWriter* writer, int value, int width) noexcept nogil:
    writer.bits = writer.bits << width | value
    writer.pending += width
    while writer.pending >= 6:
        writer.pending -= 6
        writer.next[0] = BIAS + (writer.bits >> writer.pending & 63)
        writer.next += 1


def sparse6(bytes batch not None, int k):
    """Return sparse6 lines, with the edges sorted by their larger end, then their smaller one.

    Every vertex but 0 is the larger end of an edge, so each edge is one bit, which says whether
    the larger end moves on by one, and the smaller end. The last vertex has edges, so the
    format's special padding never applies.
    """
    cdef Py_ssize_t count = count_permutations(batch, k), _
    cdef int field = 1 + (2 * k - 1).bit_length(), moves = 1 << field - 1, i
    header = b":" + order_field(2 * k)
    cdef const char* start = header
    cdef Py_ssize_t skip = len(header)
    lines = PyBytes_FromStringAndSize(NULL, count * (skip + (3 * k * field + 5) // 6 + 1))
    cdef BitWriter writer = BitWriter(PyBytes_AS_STRING(lines), 0, 0)
    cdef const uint8_t* p = batch
    cdef uint8_t[MAX_SPOKES] inverse = [0] * 64
    with nogil:
        for _ in range(count):
            memcpy(writer.next, start, skip)
            writer.next += skip
            for i in range(k):
                inverse[p[i]] = i
            for i in range(k - 2):
                write_bits(&writer, moves | i, field)
            write_bits(&writer, moves, field)
            write_bits(&writer, k - 2, field)
            for i in range(k):
                write_bits(&writer, moves | inverse[i], field)
                if i == k - 1:
                    write_bits(&writer, k, field)
                if i:
                    write_bits(&writer, k + i - 1, field)
            if writer.pending:
                write_bits(&writer, 63 >> writer.pending, 6 - writer.pending)
            writer.next[0] = b"\n"
            writer.next += 1
            p += k
    return lines


def decimal(bytes batch not None, int k):
    """Return lines of the entries themselves, separated by spaces."""
    cdef Py_ssize_t count = count_permutations(batch, k), size = 0, _
    cdef const uint8_t* p = batch
    lines = PyBytes_FromStringAndSize(NULL, 3 * k * count)
    cdef char* text = PyBytes_AS_STRING(lines)
    cdef int i
    with nogil:
        for _ in range(count):
            for i in range(k):
                text[size] = c"0" + p[i] // 10
                size += p[i] >= 10
                text[size] = c"0" + p[i] % 10
                text[size + 1] = c" "
                size += 2
            text[size - 1] = c"\n"
            p += k
    return lines[:size]
