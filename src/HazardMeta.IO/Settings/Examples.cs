using System.Text;
using HazardMeta.Data;
using HazardMeta.IO.Reading;

namespace HazardMeta.IO;

/// <summary>The built-in data sets and simulation studies.</summary>
public static class Examples
{
    /// <summary>The data sets, each with a line on what it is.</summary>
    public static IReadOnlyDictionary<string, string> DataSets { get; } =
        new Dictionary<string, string>
        {
            ["oncology"] = "Nine oncology trials, from Table 1 of Röver, Wu, Loos and Friede (2025)",
            ["historical"] = "Simulated: six trials and twelve historical control arms, with a true hazard ratio of 1.5",
            ["network"] = "Simulated: 24 trials of five invented drugs and placebo, with unequal drop-out",
            ["doses"] = "Simulated: eight trials of four doses, on an Emax curve with an ED50 of 30 mg and a ceiling of 4",
            ["patients"] =
                "Simulated: each patient of two trials of an early harm, with a true hazard ratio of 1.8; it is analysed with 'published'",
            ["published"] = "Simulated: the counts of eight more trials of that harm, which alone cannot tell it from a benefit",
        };

    /// <summary>The files of the example 'programme', likewise.</summary>
    internal static IReadOnlyDictionary<string, string> OfProgramme { get; } =
        new Dictionary<string, string>
        {
            ["adsl"] = "Simulated: the 1,080 patients of three trials of an invented drug",
            ["adae"] = "Simulated: their adverse events. The drug causes herpes zoster, liver injury and, in the old, falls",
            ["groups"] = "Two grouped terms for those events, for --groups",
        };

    /// <summary>The studies, each with a line on what it is.</summary>
    public static IReadOnlyDictionary<string, string> Studies { get; } =
        new Dictionary<string, string>
        {
            ["rosiglitazone"] = "The paper's study of six trials with historical controls",
            ["oncology"] = "The paper's study of nine oncology trials",
            ["rosiglitazone-weibull"] = "The first with Weibull event times, which the analyses ignore",
            ["oncology-weibull"] = "The second likewise",
        };

    /// <summary>The text of a data set or, failing that, of a study. <c>NAME.csv</c> and <c>NAME.toml</c> or <c>NAME-study</c> say which.</summary>
    /// <exception cref="InputException">There is no such example.</exception>
    public static string Text(string name)
    {
        string file =
            name.EndsWith("-study", StringComparison.Ordinal) ? name[..^"-study".Length] + ".toml"
            : DataSets.ContainsKey(name) || OfProgramme.ContainsKey(name) ? name + ".csv"
            : Studies.ContainsKey(name) ? name + ".toml"
            : name;
        using var stream =
            (file.Length > 0 ? typeof(Examples).Assembly.GetManifestResourceStream(file) : null)
            ?? throw new InputException(
                $"There is no example '{name}'. The data sets are {Spelling.List(DataSets.Keys.Concat(OfProgramme.Keys))}; the studies are {Spelling.List(Studies.Keys.Select(study => study + ".toml"))}."
            );
        return new StreamReader(stream).ReadToEnd();
    }

    /// <summary>The files that make up a data set.</summary>
    internal static string[] PartsOf(string name) =>
        name switch
        {
            "programme" => ["adsl", "adae"],
            "patients" => [name, "published"],
            _ => [name],
        };

    internal static TrialTable OpenData(string name, ReadOptions options) =>
        name == "programme" ? JoinedTables.Read(PartsOf(name), options, part => Encoding.UTF8.GetBytes(Text(part)))
        : name == "patients"
            ? JoinedTables.Join([.. PartsOf(name).Select(part => OpenOne(part, options with { IsOneOfSeveral = true }))], options)
        : OpenOne(name, options);

    private static TrialTable OpenOne(string name, ReadOptions options) =>
        TrialTable.FromStream(
            new MemoryStream(Encoding.UTF8.GetBytes(Text(name))),
            $"the built-in example '{name}'{(name != "oncology" ? " (simulated data)" : "")}",
            options
        );

    internal static SettingValue[] SettingsOf(string name) =>
        name switch
        {
            "oncology" => [new("time-unit", ["months"]), new("anchor", ["treatment"])],
            "historical" => [new("anchor", ["control"])],
            "network" or "patients" or "published" or "programme" => [],
            "doses" => [new("dose", ["dose (mg)"])],
            _ => throw new InputException(
                $"--example {name}: there is no such data set. Use one of {Spelling.List(DataSets.Keys.Append("programme"))}."
            ),
        };
}
