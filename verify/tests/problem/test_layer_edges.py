"""A formula that is meant to jump at an interface or an end does so only to its own round-off.
However it is written, a run must be that of the plainest spelling."""

import pytest

# Shift and scale of the domain 0,2, in which the layer lies from 0.1 to 1.9.
FRAMES = (0, 1), (-1, 1), (0.3, 1e-3), (1000, 7), (-3e5, 1e4)
SPELLINGS = ("abs(Y-1)<0.9", "abs(Y-1)<=0.9", "(Y-1)^2<0.81", "(Y-0.1)*(1.9-Y)>0", "Y*Y-2*Y<-0.19",
             "floor((Y-0.1)/1.8)==0", "cos(pi*(Y-1)/1.8)>0", "exp(abs(Y-1))<exp(0.9)")
# IN is 1 in the layer. Each solution is steady, so that any error is a value from the wrong side.
STEADY = ("--law acoustics --medium-speed 1+IN --medium-density 3-2*IN --initial-pressure 1 "
          "--boundary wall --exact entropy",
          "--speed 1+IN --initial 2-IN --exact entropy",
          "--speed -1-IN --exact 2-IN",
          "--flux-function (1+3*IN)*u^2 --exact 2-IN")


def steady_error(cutdg_json, problem, inside, frame, *more):
    shift, scale = frame
    inside = "(" + inside.replace("Y", f"((x-({shift}))/{scale})") + ")"
    result = cutdg_json("run", *problem.replace("IN", inside).split(), "--end", 0.2 * scale, *more)
    assert not result.get("warnings") and "exact_fault" not in result
    return result["error"]["linf"]


def places(frame, *points):
    return ",".join(f"{frame[0] + frame[1] * point:.15g}" for point in points)


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("problem", STEADY)
def test_each_side_of_an_interface_has_its_own_value(cutdg_json, problem, frame):
    """On 40 cells the interfaces lie on faces, or leave pieces of a few ulps."""
    for inside in SPELLINGS:
        for cells in 40, 33:
            assert steady_error(cutdg_json, problem, inside, frame, "--cells", cells,
                                "--domain", places(frame, 0, 2),
                                "--interface", places(frame, 0.1, 1.9)) < 1e-11, inside


@pytest.mark.parametrize("ulps", [-9, -3, 2, 5])
@pytest.mark.parametrize("problem", STEADY)
def test_so_has_a_piece_of_a_few_ulps(cutdg_json, problem, ulps):
    assert steady_error(cutdg_json, problem, "abs(Y-1)<0.5", (0, 1), "--interface",
                        f"{0.5 + ulps * 2**-52!r},{1.5 + ulps * 2**-52!r}") < 1e-11


@pytest.mark.parametrize("frame", FRAMES[::2])
@pytest.mark.parametrize("problem", STEADY)
def test_so_has_each_side_of_the_seam(cutdg_json, problem, frame):
    problem = problem.replace("--boundary wall", "")
    for inside in SPELLINGS:
        assert steady_error(cutdg_json, problem, inside, frame, "--domain", places(frame, 0.1, 2.1),
                            "--interface", places(frame, 0.1, 1.9)) < 1e-11, inside


@pytest.mark.parametrize("problem", [
    STEADY[0] + " --interface 1", "--speed 1+IN --exact 2-IN",
    "--speed 1+IN --exact 2-IN --boundary open --left 1"])
def test_a_jump_at_an_end_is_outside(cutdg_json, problem):
    for inside in SPELLINGS:
        assert steady_error(cutdg_json, problem, inside, (0, 1), "--domain", "0.1,1.9") < 1e-11


def test_a_jump_beyond_round_off_is_refused(refusal):
    assert "add 1 to 'interface'" in refusal("run", "--speed", "x<1?1:2", "--interface", 1 + 2e-14)
