"""Running a search: batches, threads and progress."""
