from hypothesis import given, settings
from hypothesis import strategies as st

from pyspark._worker import batches, hashing, sorting
from pyspark._worker.loops import Loop

ATOMS = st.none() | st.integers() | st.text(max_size=3) | st.floats(allow_nan=False) | st.binary(max_size=2)
KEYS = st.recursive(ATOMS, lambda inner: st.tuples(inner) | st.tuples(inner, inner), max_leaves=4)
seeded = settings(derandomize=True, database=None, deadline=None)


@seeded
@given(st.lists(KEYS) | st.lists(st.tuples(ATOMS, st.tuples(st.integers()))))
def test_a_list_of_keys_hashes_as_each_does_alone(keys):
    assert list(hashing.hashes(hashing.portable_hash, keys)) == [hashing.portable_hash(key) for key in keys]


@seeded
@given(st.lists(KEYS, max_size=50))
def test_batches_give_back_their_records(records):
    assert list(batches.records(batches.encode(records))) == records


@seeded
@given(st.integers(1, 5000), st.integers(2, 5))
def test_ranges_are_about_even(size, partitions):
    sample = list(sorting.sample_keys(64, None, ((key, None) for key in range(size))))

    for part, bound in enumerate(sorting.bounds_of(sample, partitions), 1):
        assert abs(bound - size * part / partitions) <= 1 + size / 20


@seeded
@given(st.lists(st.integers(0, 4), max_size=12), st.lists(st.integers(1, 9), min_size=1))
def test_a_loop_gives_the_same_records_in_any_turns(numbers, counts):
    loop = Loop(numbers).then("flatMap", range).then("filter", lambda n: n != 2).then("keyBy", str)
    taken = []
    turn = loop.in_turns(("taken.append(x)",), taken=taken)

    for count in [*counts, 100, 1]:
        before = len(taken)
        assert turn(count) == len(taken) - before <= count

    assert taken == list(loop) == [(str(n), n) for size in numbers for n in range(size) if n != 2]
