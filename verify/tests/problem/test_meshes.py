"""A mesh has the cuts that were asked for, or is refused."""

import shlex

import pytest

SEEDS = 0, 4357, 1, 2**27 + 1, 2**31, 2**32 - 1  # GSL's generator takes 0 for 4357


def test_every_seed_cuts_another_mesh(cutdg_json):
    def sizes(seed):
        return tuple(cutdg_json("run", "--cut-range", "0,2", "--cut-spread", 0.1, "--cells", 4,
                                "--seed", seed, "--end", 0, "--keep", "mesh")["mesh"]["size"])

    assert len({sizes(seed) for seed in SEEDS}) == len(SEEDS)
    assert sizes(0) == sizes(0)


def test_every_seed_draws_other_states(cutdg_json):
    rates = {cutdg_json("measure", "energy", "--cells", 6, "--end", 0, "--seed", seed)
             ["rate"]["rough"] for seed in SEEDS}
    assert len(rates) == len(SEEDS)


def test_a_seed_that_would_wrap_round_is_refused(refusal):
    assert "seed" in refusal("run", "--seed", 2**32)


@pytest.mark.parametrize("cuts, cell", [
    ("--cuts 2:0.3,2:0.6", 2),
    ("--cuts 2:0.3,2:-0.3", 2),
    ("--cuts 2:0.3,5:0.1,2:0.3", 2),
    ("--cut-at 0.45,0.55", 2),
    ("--cut-at 0.5 --cuts 2:0.3", 2),
    ("--boundary-cut 0.5 --cuts 0:0.3", 0),
    ("--boundary-cut 0.5 --cut-at 0.01", 0),
    ("--boundary-cut 0.5 --cut-side right --cuts 9:0.3", 9),
    ("--interface 0.5 --cut-at 0.45", 2),
    ("--interface 0.5 --cuts 2:0.1", 2),
])
@pytest.mark.parametrize("command", ["run", "spectrum"])
def test_two_cuts_of_one_cell_are_refused(refusal, command, cuts, cell):
    message = refusal(command, "--cells", 10, *shlex.split(cuts))
    assert f"cell {cell} " in message and "one cut" in message


def test_a_listed_cut_takes_the_place_of_one_from_a_range(cutdg_json):
    mesh = cutdg_json("run", "--cells", 4, "--cut-range", "0.5,1.5", "--cut-size", 0.25,
                      "--cuts", "2:-0.125", "--end", 0, "--keep", "mesh")["mesh"]
    assert mesh["size"] == [1, 0.25, 0.75, 0.875, 0.125, 1]
