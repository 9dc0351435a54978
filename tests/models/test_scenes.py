import pytest

from makespan import Deterioration, Learning, Oven
from makespan.core.scene import MAX_ROWS
from makespan.core.schedule import replay
from makespan.models import find_model


def scene_of(instance, grouping):
    return find_model(instance.model).scene(instance, replay(instance, grouping))


def test_an_oven_shows_families_fill_use_and_waits():
    oven = Oven(
        [4, 2, 3], capacity=10, machines=3, sizes=[5, 3, 4], families=["b", "b", "a"], releases=[0, 6, 0]
    )
    scene = scene_of(oven, [[[2], [0, 1]]])
    assert (scene.colouring.names, scene.colouring.groups) == (["a", "b"], [1, 1, 0])
    assert scene.awaited == [1]
    assert scene.summary.columns == ["Oven", "Batches", "Jobs", "Fill", "Use", "Waiting", "Ends"]
    assert scene.summary.rows == [
        ["Oven 1", "2", "3", "60%", "70%", "3", "10"],
        ["Oven 2", "0", "0", "–", "0%", "0", "0"],
        ["Oven 3", "0", "0", "–", "0%", "0", "0"],
        ["All 3", "2", "3", "60%", "23%", "3", "10"],
    ]


def test_decimal_times_leave_no_false_wait():
    scene = scene_of(Oven([0.1, 0.2, 0.3], capacity=1, releases=[0, 0, 0.3]), [[[0], [1], [2]]])
    assert not scene.awaited and "Waiting" not in scene.summary.columns


def test_a_long_summary_is_cut_but_its_total_is_whole():
    scene = scene_of(Oven([1] * 500, capacity=1, machines=500), [[[job]] for job in range(500)])
    assert len(scene.summary.rows) == MAX_ROWS + 1
    assert scene.summary.rows[-1] == ["All 500", "500", "500", "100%", "100%", "1"]


def test_deteriorating_jobs_grow_and_fill_their_batch():
    scene = scene_of(Deterioration([0.5, 0.5, 0.5, 1], setup=10, preparation=6), [[[0, 1, 2], [3]]])
    assert [length for _, length in scene.lead] == [6, 4]
    assert scene.lengths == [2, 3, 4.5, 4]
    assert scene.changes == [0, 1, 2.5, 0]
    assert scene.summary.rows == [
        ["Batch 1", "3", "10", "9.5", "3.5", "19.5"],
        ["Batch 2", "1", "10", "4", "0", "33.5"],
        ["All 2", "4", "20", "13.5", "3.5", "33.5"],
    ]


def test_learning_saves_time_from_its_start_to_its_end():
    instance = Learning([10] * 4, [0.2] * 4, learning_start=15, learning_end=25)
    scene = scene_of(instance, [[[0], [1], [2], [3]]])
    assert scene.changes == pytest.approx([0, 0, -1, -2])
    assert scene.markers == [("Learning starts (d)", 15), ("Learning ends (D)", 25)]
    assert scene.summary.rows == [["Machine 1", "4", "3", "8%", "100%", "37"]]
