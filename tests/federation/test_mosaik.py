"""gasfmu's simulator in a real mosaik world."""

import pytest
from cases import line
from federation.study import STEP, STOP, Drive
from grids import station

import gasfmu

mosaik = pytest.importorskip("mosaik")
api = pytest.importorskip("mosaik_api_v3")


class Partner(api.Simulator):
    """Gives `y = answer(time, x)`: at each step, or else whenever it gets an `x`."""

    def __init__(self):
        super().__init__(
            {"models": {"Partner": {"public": True, "params": [], "attrs": ["x", "y"]}}}
        )

    def init(self, sid, time_resolution, answer, kind, step=STEP):
        self.every = step
        self.answer, self.meta["type"] = answer, kind
        return self.meta

    def create(self, num, model):
        return [{"eid": "it", "type": model}]

    def step(self, time, inputs, max_advance):
        self.y = self.answer(time, sum(inputs.get("it", {}).get("x", {}).values()))
        return time + self.every if self.meta["type"] == "time-based" else None

    def get_data(self, outputs):
        return {"it": {"y": self.y}}


@pytest.fixture
def world():
    simulators = {
        "Gas": {"python": "gasfmu:MosaikSimulator"},
        "Partner": {"python": "federation.test_mosaik:Partner"},
    }
    with mosaik.World(simulators, skip_greetings=True, configure_logging=False) as world:
        yield world


def test_a_same_time_loop_with_a_grid_gives_the_study_inside_gasfmu(world, inside, tmp_path):
    options = {"out": tmp_path, "units": {"station.max_power": "MW"}, "iterate": True}
    with world.group():
        gas = world.start("Gas", case=station(step=STEP), **options).GasNetwork()
        grid = world.start("Partner", answer=Drive().limit, kind="event-based").Partner()
    world.connect(gas, grid, ("station.power", "x"))
    world.connect(grid, gas, ("y", "station.max_power"), weak=True)
    world.run(STOP + 1, print_progress=False)
    world.shutdown()
    results = gasfmu.Results.read(tmp_path)
    assert list(results.time) == list(inside.time)
    assert results["station.power"] == pytest.approx(inside["station.power"], rel=1e-4)
    assert results["b.p"] == pytest.approx(inside["b.p"], abs=0.02e5)


def feed(world, folder, answer, unit, column="b.demand"):
    case = line(simulation={"step": STEP})
    gas = world.start("Gas", case=case, out=folder, units={column: unit}).GasNetwork()
    plant = world.start("Partner", answer=answer, kind="time-based").Partner()
    world.connect(plant, gas, ("y", column))
    world.run(3601, print_progress=False)
    world.shutdown()
    return gasfmu.Results.read(folder)


@pytest.mark.parametrize(
    ("key", "unit", "values"), [("b.demand", "MW", (500, 900)), ("a.pressure", "barg", (55, 57))]
)
def test_inputs_hold_from_their_time_and_the_start_is_steady(world, tmp_path, key, unit, values):
    results = feed(world, tmp_path, lambda time, _: values[time >= 1200], unit, key)
    profile = gasfmu.Profile([0, 1200], values, unit, "step")
    expected = gasfmu.run(line().with_({f"nodes.{key}": profile}), step=STEP, stop=3600)
    assert results["b.p"] == pytest.approx(expected["b.p"], rel=1e-6)


@pytest.mark.parametrize("sample", [False, True])
def test_inputs_between_steps_count_and_the_rows_reach_until(world, tmp_path, sample):
    def demand(time, _=None):
        return 10 if time % 900 in (0, 840) else 60

    case, seen = line(simulation={"step": 900}), {}
    gas = world.start("Gas", case=case, out=tmp_path, sample=sample).GasNetwork()
    plant = world.start("Partner", answer=demand, kind="time-based", step=60).Partner()
    meter = world.start("Partner", answer=seen.setdefault, kind="time-based", step=300).Partner()
    world.connect(plant, gas, ("y", "b.demand"))
    world.connect(gas, meter, ("b.p", "x"))
    world.run(2700, print_progress=False)
    world.shutdown()
    results, times = gasfmu.Results.read(tmp_path), range(0, 2700, 900 if sample else 60)
    profile = gasfmu.Profile(list(times), [demand(x) for x in times], "Nm3/s", "step")
    expected = gasfmu.run(line(demand=profile), step=900, stop=2700)
    assert list(results.time) == [0, 900, 1800, 2700]
    assert results["b.p"] == pytest.approx(expected["b.p"], abs=500)
    assert seen[1800] == pytest.approx(results["b.p"][2])


@pytest.mark.parametrize("value", ["20 MW", 3 + 4j, [3, 4]])
def test_an_input_of_another_type_is_named(world, tmp_path, value):
    with pytest.raises(gasfmu.SimulationError, match=r'partner "Partner-0\.it" gives "b\.demand"'):
        feed(world, tmp_path, lambda *_: value, "MW")


@pytest.mark.parametrize(
    ("value", "unit", "message"),
    [(float("nan"), "MW", "no finite number"), (1e6, "MW", "collapses"), (1, "V", 'in "V"')],
)
def test_a_bad_input_is_named(world, tmp_path, value, unit, message):
    with pytest.raises(gasfmu.GasFmuError, match=message):
        feed(world, tmp_path, lambda time, _: value if time >= 1200 else 500, unit)
    assert unit == "V" or gasfmu.Results.read(tmp_path).time[-1] >= 1200
