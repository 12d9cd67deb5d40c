using HazardMeta.Data;
using HazardMeta.IO.Reading;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Numerics;
using HazardMeta.Screening;

namespace HazardMeta.IO;

/// <summary>A table of trials as it was read: the role of each column, what was ignored or assumed, and every problem. Immutable.</summary>
public sealed class TrialTable
{
    private readonly System.Collections.Concurrent.ConcurrentDictionary<bool, TrialNetwork> networks = [];

    internal TrialTable(string name, string checksum, string layout) => (Name, Checksum, Layout) = (name, checksum, layout);

    /// <summary>The file's path, or the name that was given for a stream.</summary>
    public string Name { get; }

    /// <summary>The SHA-256 checksum of the bytes, in hexadecimal. A table that a report copied out of a larger file keeps that file's, while it is unchanged.</summary>
    public string Checksum { get; }

    /// <summary>The kind of file and of table, in words.</summary>
    public string Layout { get; }

    /// <summary>The header of the column that plays each role.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Columns { get; internal init; } = [];

    /// <summary>The columns without a role. They are ignored unless named as a covariate or a subgroup.</summary>
    public IReadOnlyList<string> OtherColumns { get; internal init; } = [];

    /// <summary>What was ignored or decided without changing the data. What changes them is in <see cref="TrialSet.Warnings"/>.</summary>
    public IReadOnlyList<string> Notes => [.. Remarks.Select(note => note.ToString())];

    /// <summary>The wanted outcomes, each with its trials or its own problems. A table without names for them has one, named "".</summary>
    public IReadOnlyList<Outcome> Outcomes { get; internal init; } = [];

    /// <summary>What is wrong with the table as a whole.</summary>
    public IReadOnlyList<string> Problems => Problem.Messages(Faults);

    /// <summary>The same problems with their places.</summary>
    internal IReadOnlyList<Problem> Faults
    {
        get;
        init => field = Problem.InOrder(value);
    } = [];

    /// <summary>The <see cref="Notes"/> before they are worded for a front.</summary>
    internal IReadOnlyList<Phrase> Remarks { get; init; } = [];

    /// <summary>Those of the <see cref="Notes"/> that speak of control and treatment, and so not of a network.</summary>
    internal IReadOnlyList<Phrase> SideNotes { get; init; } = [];

    /// <summary>Those of the <see cref="OtherColumns"/> that play no part in telling a trial's rows apart either.</summary>
    internal IReadOnlyList<string> IgnoredColumns => [.. OtherColumns.Where(header => !Dividers.Contains(header))];

    /// <summary>What chose its rows, its patients or its events.</summary>
    internal RowFilter[] Filters { get; init; } = [];

    /// <summary>What was kept, who was at risk when, and what an event is, as sentences for the methods.</summary>
    internal string[] Definitions { get; init; } = [];

    /// <summary>The sheet that was read, with its header; null for registry records.</summary>
    internal Table? Parsed { get; init; }

    /// <summary>The unit of a table's times, if it is known.</summary>
    internal TimeUnit? TimeUnit { get; init; }

    /// <summary>The names of a table's arms, in all its outcomes.</summary>
    internal IReadOnlyList<string> ArmLabels { get; init; } = [];

    /// <summary>The registry records that stand in for a table; null if it is one.</summary>
    internal Records? Records { get; init; }

    /// <summary>The patients that stand in for a table; null if it is one.</summary>
    internal PatientSource? Patients { get; init; }

    /// <summary>The bytes, where they came from a stream and cannot be read again.</summary>
    internal byte[]? Streamed { get; private set; }

    /// <summary>Whether any of its files has patients.</summary>
    internal bool HasPatients => Patients is not null || Parts.Any(part => part.HasPatients);

    /// <summary>Why the outcomes are several, if that is only because one was split into its subgroups.</summary>
    internal Problem? Split { get; init; }

    /// <summary>Makes the network of its only outcome; or, if told so, that of one comparison with its doses.</summary>
    internal Func<bool, TrialNetwork>? Network { get; init; }

    /// <summary>The headers of the columns that divide trials into subgroups or strata.</summary>
    internal string[] Dividers { get; init; } = [];

    /// <summary>The files that it was put together from; none if it is one.</summary>
    internal IReadOnlyList<TrialTable> Parts { get; init; } = [];

    /// <summary>The table of each file: its parts, or itself if it has none.</summary>
    internal IEnumerable<TrialTable> OfEachFile => Parts.DefaultIfEmpty(this);

    /// <summary>The outcomes' names, which need none of them to be made.</summary>
    internal IReadOnlyList<string> Names
    {
        get => field ?? [.. Outcomes.Select(outcome => outcome.Name)];
        init;
    }

    /// <summary>Where the outcomes are made on demand: the warnings that hold for them all. Null where they are all at hand.</summary>
    internal Notice[]? CommonWarnings { get; init; }

    /// <summary>The size of each outcome. Those of registry records are counted without making their trials.</summary>
    internal IEnumerable<OutcomeTotals> Totals =>
        Records?.Outcomes.Select(Records.Totals)
        ?? Work.Map(Outcomes.Count, Environment.ProcessorCount, i => OutcomeTotals.Of(Outcomes[i].Name, Outcomes[i].Data), null, default);

    /// <summary>Reads a text file, a workbook, a RevMan file, a table of patients, or ADaM files or ClinicalTrials.gov records in a file or a folder. Problems in the table are collected, not thrown.</summary>
    /// <exception cref="InputException">The file is missing, too large, or not a table at all.</exception>
    public static TrialTable Open(string path, ReadOptions? options = null) =>
        DataFiles.Expand(path) is [_, _, ..] files ? JoinedTables.Read(files, options ?? new())
        : Download.At(path) is { } download ? RecordTables.Read(download, path, options ?? new())
        : DataFiles.Open(path, options ??= new()).Alone(options);

    /// <summary>As <see cref="Open"/>, for several files of any kinds. Their outcomes are matched by name, and each option serves the files that it fits.</summary>
    /// <exception cref="InputException">A file is missing, too large, or not a table at all.</exception>
    public static TrialTable OpenAll(IReadOnlyList<string> paths, ReadOptions? options = null) =>
        paths is [var only] ? Open(only, options) : JoinedTables.Read([.. paths.SelectMany(DataFiles.Expand)], options ?? new());

    /// <summary>As <see cref="Open"/>, from a stream that messages call <paramref name="name"/>.</summary>
    /// <exception cref="InputException">The stream is too large, or not a table at all.</exception>
    public static TrialTable FromStream(Stream stream, string name, ReadOptions? options = null)
    {
        byte[] bytes = FileLimits.ReadAll(stream, name);
        var table = FromBytes(bytes, name, options ?? new());
        table.Streamed = table.HasPatients ? null : bytes;
        return table;
    }

    /// <summary>The trials of a file: <see cref="Open"/>, then <see cref="ToTrialSet"/>.</summary>
    /// <exception cref="InputException">The file has problems, or several outcomes of which none was chosen.</exception>
    public static TrialSet Read(string path, ReadOptions? options = null) => Open(path, options).ToTrialSet();

    /// <summary>The trials of the only outcome.</summary>
    /// <exception cref="InputException">The table has problems, or several outcomes of which none was chosen.</exception>
    public TrialSet ToTrialSet()
    {
        InputException.ThrowIfAny(
            Outcomes.Count > 1 ? [.. Faults, Several(Say($", or fit them all with {Subcommand.Screen}"))] : AllFaults()
        );
        return Outcomes[0].Data!;
    }

    /// <summary>The trials of the only outcome, with every treatment under its own name. The outcome's own problems as one comparison do not matter here.</summary>
    /// <exception cref="InputException">The table or its trials have problems, or it has several outcomes of which none was chosen.</exception>
    public TrialNetwork ToNetwork() => ToNetwork(isOneDrug: false);

    /// <summary>The same; or one comparison, with all its treatment's arms under one name and at their doses.</summary>
    internal TrialNetwork ToNetwork(bool isOneDrug)
    {
        InputException.ThrowIfAny(Outcomes.Count > 1 ? [.. Faults, Several("")] : Faults);
        return networks.GetOrAdd(isOneDrug, Network!);
    }

    /// <summary>The same network, or the problems that stand in its way.</summary>
    internal (TrialNetwork? Network, IReadOnlyList<Problem> Problems) TryToNetwork(bool isOneDrug)
    {
        try
        {
            return (ToNetwork(isOneDrug), []);
        }
        catch (InputException exception)
        {
            return (null, exception.Faults);
        }
    }

    /// <summary>The table's problems, then those of each outcome.</summary>
    public IReadOnlyList<string> AllProblems() => Problem.Messages(AllFaults());

    /// <summary>The same problems with their places.</summary>
    internal IReadOnlyList<Problem> AllFaults()
    {
        // Of outcomes that are made on demand, only the first of a patients' file is looked at.
        var outcomes = CommonWarnings is null || Outcomes.Count == 1 ? Outcomes : Outcomes.Take(Patients is null ? 0 : 1);
        var own = outcomes.SelectMany(
            outcome => outcome.Faults,
            (outcome, problem) => Outcomes.Count > 1 ? problem.Within($"Outcome '{outcome.Name}'") : problem
        );
        return Problem.InOrder([.. Faults, .. own]);
    }

    /// <summary>The warnings of all outcomes. One that holds for some only starts with their names.</summary>
    internal IEnumerable<Notice> AllWarnings()
    {
        if (CommonWarnings is not null && Outcomes is not [{ Data: not null }])
        {
            return CommonWarnings;
        }

        int read = Outcomes.Count(outcome => outcome.Data is not null);
        var warnings =
            from outcome in Outcomes
            from warning in outcome.Data?.Warnings.Distinct() ?? []
            group outcome.Name by warning into names
            select names.Count() == read ? names.Key : names.Key.Within($"For {Spelling.List(names)}") with { Outcomes = [.. names] };
        return warnings;
    }

    internal static TrialTable FromBytes(byte[] bytes, string name, ReadOptions options) =>
        DataFiles.Open(InputFile.Of(bytes, name), options).Alone(options);

    private Problem Several(Phrase otherwise) =>
        Split
        ?? new($"The file has {Outcomes.Count} outcomes: {Spelling.List(Names)}. Pick one with {Flag.Outcome.Taking("NAME")}{otherwise}.")
        {
            Code = Problem.SeveralOutcomes,
        };
}
