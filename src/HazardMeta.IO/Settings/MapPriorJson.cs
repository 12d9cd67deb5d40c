using System.Text.Json;
using HazardMeta.Data;
using HazardMeta.IO.Files;
using HazardMeta.IO.Results;
using HazardMeta.IO.Tables;
using HazardMeta.Priors;

namespace HazardMeta.IO;

/// <summary>A MAP prior as a versioned JSON file.</summary>
public static class MapPriorJson
{
    // Version 2 has event times that are no Weibull. A prior without them is still written as version 1, which every release reads.
    private const int Version = 2;
    private const string Kind = "HazardMeta MAP prior";

    /// <summary>The text of the file.</summary>
    public static string Write(MapPrior prior) => JsonText.Document(VersionOf(prior), json => WriteMembers(json, prior));

    /// <summary>Writes the file atomically. It replaces an earlier MAP prior, and no other file.</summary>
    /// <exception cref="InputException">The prior has no time unit, or the path cannot take it.</exception>
    public static void Save(MapPrior prior, string path)
    {
        CheckSavable(prior.TimeUnit, path);
        AtomicFile.Write(path, Write(prior), overwrite: true);
    }

    /// <summary>Checks that <see cref="Save"/> will take a prior from data in this unit, before the work of deriving it.</summary>
    /// <exception cref="InputException">It will not.</exception>
    internal static void CheckSavable(TimeUnit? unit, string path)
    {
        if (unit is null)
        {
            throw new InputException(
                $"A saved MAP prior holds hazards per unit of time, so that it can serve other data, and the unit of this follow-up is not known. Give it with {Flag.TimeUnit} days, weeks, months or years."
            );
        }

        if (
            Directory.Exists(path)
            || (
                File.Exists(path)
                && new FileInfo(path).Length > 0
                && !TextDecoder.ReadFile(path).Contains($"\"{Kind}\"", StringComparison.Ordinal)
            )
        )
        {
            throw new InputException($"--save {path}: it exists and is not a MAP prior, so it is not overwritten. Choose another name.");
        }

        AtomicFile.PrepareFolder(Path.GetDirectoryName(Path.GetFullPath(path))!);
    }

    /// <summary>Reads a file that <see cref="Save"/> wrote, or the <c>result.json</c> of <c>hazmeta map</c>.</summary>
    /// <exception cref="InputException">The file is missing, damaged, of a later format or not a MAP prior.</exception>
    public static MapPrior Read(string path) => Parse(TextDecoder.ReadFile(path), path);

    internal static MapPrior Parse(string text, string name)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            var root = document.RootElement;
            if (Member(root, "formatVersion").GetInt32() is > Version or < 1)
            {
                throw new InputException(
                    Invariant(
                        $"{name} has formatVersion {Member(root, "formatVersion")}, and this HazardMeta reads up to {Version}. Update HazardMeta."
                    )
                );
            }

            string? unit = root.TryGetProperty("timeUnit", out var stated) ? stated.GetString() : null;
            var prior = new MapPrior(
                unit is null or "" ? null : Spelling.Parse<TimeUnit>(unit),
                Number(root, "weibullShape"),
                Member(root, "historicalArms").GetInt32(),
                ReadHazard(Member(root, "event")),
                Member(root, "dropout") is { ValueKind: not JsonValueKind.Null } dropout ? ReadHazard(dropout) : null,
                Member(root, "fatal") is { ValueKind: not JsonValueKind.Null } fatal
                    ?
                    [
                        .. fatal
                            .EnumerateArray()
                            .Select(part => new BetaComponent(Number(part, "weight"), Number(part, "a"), Number(part, "b"))),
                    ]
                    : null
            )
            {
                EventTimes = root.TryGetProperty("eventTimes", out var times)
                    ? EventTimes.Parse(times.GetString() ?? "")
                    : new(Number(root, "weibullShape")),
                MeanOver = root.TryGetProperty("meanOver", out var over) && over.ValueKind != JsonValueKind.Null ? over.GetDouble() : null,
                Frailty = root.TryGetProperty("frailty", out var frailty) ? frailty.GetDouble() : 0,
                FromExposure = root.TryGetProperty("fromExposure", out var exposure) && exposure.GetBoolean(),
            };
            InputException.ThrowIfAny([.. prior.FindProblems().Select(problem => Say($"{name}: {problem}"))]);
            return prior;
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or FormatException or KeyNotFoundException)
        {
            string cause = exception switch
            {
                JsonException json => Invariant($"line {json.LineNumber + 1} is not valid JSON"),
                KeyNotFoundException => exception.Message,
                _ => "a value is of the wrong kind",
            };
            throw new InputException($"{name} cannot be read as a MAP prior: {cause}. Give a file written by `hazmeta map --save`.");
        }
    }

    internal static int VersionOf(MapPrior prior) => prior.EventTimes == new EventTimes(prior.Shape) ? 1 : 2;

    internal static void WriteMembers(Utf8JsonWriter json, MapPrior prior)
    {
        json.WriteString("kind", Kind);
        json.WriteString("timeUnit", prior.TimeUnit?.Keyword());
        json.Number("weibullShape", prior.Shape);
        if (VersionOf(prior) > 1)
        {
            json.WriteString("eventTimes", prior.EventTimes.ToString());
            json.Number("meanOver", prior.MeanOver);
        }

        json.Number("frailty", prior.Frailty);
        json.WriteBoolean("fromExposure", prior.FromExposure);
        json.Number("historicalArms", prior.HistoricalArms);
        json.Number("patientYears", prior.PatientYears);
        WriteHazard(json, "event", prior.Event);
        WriteHazard(json, "dropout", prior.Dropout);
        json.Objects("fatal", prior.Fatal, part => WriteNumbers(json, ["weight", "a", "b"], part.Weight, part.A, part.B));
    }

    private static void WriteHazard(Utf8JsonWriter json, string name, HazardMap? hazard) =>
        json.Object(
            name,
            hazard,
            map =>
            {
                WriteNumbers(json, ["newTrialMedian", "newTrialVariance"], map.NewTrialMedian, map.NewTrialVariance);
                json.Objects(
                    "population",
                    map.Population,
                    part =>
                        WriteNumbers(
                            json,
                            ["weight", "mean", "logSd", "meanSpread", "logSdSpread", "correlation"],
                            part.Weight,
                            part.Mean,
                            part.LogSd,
                            part.MeanSpread,
                            part.LogSdSpread,
                            part.Correlation
                        )
                );
                json.Objects(
                    "newTrial",
                    map.NewTrial,
                    part => WriteNumbers(json, ["weight", "location", "scale"], part.Weight, part.Location, part.Scale)
                );
            }
        );

    private static void WriteNumbers(Utf8JsonWriter json, string[] names, params double[] values)
    {
        for (int i = 0; i < names.Length; i++)
        {
            json.Number(names[i], values[i]);
        }
    }

    private static HazardMap ReadHazard(JsonElement map) =>
        new(
            [
                .. Member(map, "population")
                    .EnumerateArray()
                    .Select(part => new NormalComponent(
                        Number(part, "weight"),
                        Number(part, "mean"),
                        Number(part, "logSd"),
                        Number(part, "meanSpread"),
                        Number(part, "logSdSpread"),
                        Number(part, "correlation")
                    )),
            ],
            [
                .. Member(map, "newTrial")
                    .EnumerateArray()
                    .Select(part => new StudentComponent(Number(part, "weight"), Number(part, "location"), Number(part, "scale"))),
            ],
            Number(map, "newTrialMedian"),
            Number(map, "newTrialVariance")
        );

    private static JsonElement Member(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var member) ? member : throw new KeyNotFoundException($"it has no '{name}'");

    private static double Number(JsonElement parent, string name) => Member(parent, name).GetDouble();
}
