using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.IO.Registry;
using HazardMeta.IO.Tables;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>Registry records as a table, whose outcomes are made on demand.</summary>
internal static class RecordTables
{
    /// <exception cref="InputException">A file is damaged or holds no records, or the options do not apply to records.</exception>
    public static TrialTable Read(Download download, string name, ReadOptions options)
    {
        var records = new Records(download, options);
        var own = new ReadOptions
        {
            Control = Array.Exists(records.Used, record => record.Arms[0].Name == records.Control) ? [records.Control] : [],
            Subset = options.Subset,
            Dose = options.Dose is null ? null : "arm",
        };

        // Every term's sheet has the same header, so none is searched for, and no other layout is tried.
        var byArm = own with { Columns = new Dictionary<string, string> { ["arm"] = "arm" } };
        var headings = Array.ConvertAll(Records.Columns, column => new Heading(column));
        TrialTable Of(Term term)
        {
            var sheet = records.Sheet(term);
            var table = Table.Of(sheet, 1, headings, sheet.Rows[1..], [], byArm) with { IsDerived = true };
            return SheetTables.Read(table, name, records.Checksum, "", [], own, records.Warnings);
        }

        // Most rare terms have the very counts of another, and these are read once.
        var known = new ConcurrentDictionary<Term, Outcome>(records.ByCounts);
        Outcome Read(Term term) =>
            Of(term) is var table && table.Faults is [] ? table.Outcomes[0] : new Outcome(term.Name, null).Failed(table.Faults);
        Outcome Named(Term term) =>
            known.GetOrAdd(term, Read) with
            {
                Name = term.Name,
                Class = new Cell(term.Class).IsUnknown ? null : term.Class,
            };

        return new(
            name,
            records.Checksum,
            Invariant($"ClinicalTrials.gov records in {records.Format}; of {records.All.Length:N0}, {records.Used.Length:N0} can be used")
        )
        {
            Records = records,
            Faults =
            [
                .. records.Problems,
                .. Unmet(options),
                .. options is { Groups: not null, IsOneOfSeveral: false } ? [GroupFile.NeedsEvents] : Array.Empty<Problem>(),
            ],
            Remarks = [.. records.Notes],
            TimeUnit = TimeUnit.Weeks,
            CommonWarnings = records.Warnings,
            Names = Array.ConvertAll(records.Outcomes, term => term.Name),
            Network = records.Outcomes is [var only] ? isOneDrug => Of(only).ToNetwork(isOneDrug) : null,
            Outcomes = new LazyList<Outcome>(records.Outcomes.Length, i => Named(records.Outcomes[i])),
        };
    }

    // Records have no columns, so beside other files every value is missing in them.
    private static Problem[] Unmet(ReadOptions options) =>
        Array.Exists(options.Conditions, condition => !options.IsOneOfSeveral || !condition.HoldsIfMissing)
            ?
            [
                new($"{Flag.Where} needs columns, and registry records have none. Make a table of them with {Subcommand.Import}.")
                {
                    Code = Problem.NothingLeft,
                },
            ]
            : [];
}
