using HazardMeta.Bench;

// Each benchmark measures something, and rewrites the table of that name in docs/.
var benchmarks = new Dictionary<string, Action<Tool>>
{
    ["speed"] = Speed.Run,
    ["release"] = Speed.AgainstRelease,
    ["managed"] = Speed.WithoutNativeCode,
    ["page"] = Speed.OfPage,
    ["page-memory"] = Speed.OfPageMemory,
    ["stan"] = Speed.AgainstStan,
    ["network"] = NetworkSpeed.Run,
    ["network-stan"] = NetworkSpeed.AgainstStan,
    ["dose-stan"] = NetworkSpeed.OfDoses,
    ["calibration"] = _ => Validation.Calibrate(),
    ["conflict"] = _ => Validation.Conflict(),
    ["discoveries"] = _ => Discoveries.Run(),
    ["thresholds"] = _ => Thresholds.Run(),
    ["own-times"] = _ => OwnTimes.Run(),
    ["patients"] = PatientSpeed.Run,
    ["safety"] = SafetySpeed.Run,
    ["clients"] = ClientSpeed.Run,
    ["review"] = ReviewSpeed.Run,
    ["exact"] = _ => ExactSpeed.Run(),
    ["agreement"] = _ => Agreement.Run(),
    ["truths"] = _ => Truths.Run(),
    ["sweep"] = Sweep.Run,
    ["weibull"] = Studies.Weibull,
    ["within"] = Studies.Within,
    ["paper"] = Studies.Paper,
};
if (args is not [var path, _, ..] || !args[1..].All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"usage: bench/run BENCHMARK...\nbenchmarks: {string.Join(' ', benchmarks.Keys)}");
    return 2;
}

using var tool = new Tool(path);
foreach (string name in args[1..])
{
    benchmarks[name](tool);
}

return 0;
