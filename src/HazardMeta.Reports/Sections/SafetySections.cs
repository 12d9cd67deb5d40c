using System.Text.RegularExpressions;
using HazardMeta.IO;
using HazardMeta.Reports.Documents;
using HazardMeta.Reports.Wording;
using HazardMeta.Screening;

namespace HazardMeta.Reports.Sections;

/// <summary>What a document says of a summary of safety.</summary>
internal sealed partial class SafetySections(SafetySummary summary, Names names)
{
    private const int MostDoses = 5,
        MostNamed = 8;

    private readonly string level = Words.Percent(summary.Overall.Settings.Level);

    public string Finding()
    {
        var (data, flagged) = (summary.Overall.Data, summary.Flagged);
        string Share(SafetyRow row) =>
            $"{ScreenSections.Share(row.Incidence!.Treatment)}% against {ScreenSections.Share(row.Incidence.Control)}%";
        var overview = summary.Tables.Single(table => table.Name == "overview").Rows;
        string[] named =
        [
            .. flagged.Take(MostNamed).Select(row => row.Name),
            .. flagged.Count > MostNamed ? [Invariant($"{flagged.Count - MostNamed:N0} more")] : Array.Empty<string>(),
        ];
        return Words.Sentences(
            Invariant(
                $"In {Words.Count(data.Trials.Count, "trial")}, {data.Trials.Sum(trial => trial.Treatment.Patients):N0} patients had {names.Treatment} and {data.Trials.Sum(trial => trial.Control.Patients):N0} had {names.Control}{names.Proviso}."
            ),
            $"{string.Join("; ", overview.Select((row, i) => $"{(i == 0 ? row.Name + " occurred" : row.Name.ToLowerInvariant())} in {Share(row)}"))}.",
            $"At a false discovery rate of {Words.Percent(summary.Options.FalseDiscoveryRate)} in each table, "
                + (
                    flagged is []
                        ? "no outcome is flagged as a harm."
                        : $"{(flagged is [_] ? "one outcome is flagged as a harm" : Invariant($"{flagged.Count:N0} outcomes are flagged as harms"))}: {string.Join("; ", named)}."
                ),
            "An outcome that is not flagged is not thereby shown safe."
        );
    }

    /// <summary>A narrow table.</summary>
    public static Grid Brief(IEnumerable<SafetyRow> rows) =>
        Grid.Of(rows)
            .Left("Outcome", row => row.Name)
            .Each(["Treated, n (%)", "Control, n (%)"], Sides)
            .Right("Difference, %", row => ScreenSections.Shares(row.AdjustedRiskDifference))
            .Right("Hazard ratio", Ratio);

    public Paragraph BriefKey() =>
        new(
            $"The percentages are means over the trials, each weighted by its size. The difference has a {level} confidence interval, and the hazard ratio a {level} credible interval."
        )
        {
            IsNote = true,
        };

    public Block[] Of(SafetyTable table)
    {
        var (heading, caption) = Titles(table.Name);
        return
        [
            new Heading(heading),
            .. table.Rows is []
                ? [new Paragraph(Words.Sentences(["There are none.", .. table.Notes]))]
                : table.Name switch
                {
                    "trials" => [Trials(table, caption)],
                    "all-exposure" => Exposure(table, caption),
                    _ => (Block[])[Comparison(table.Rows, caption), Key(table)],
                },
        ];
    }

    public IEnumerable<Method> Methods(Citations cite) =>
        [
            .. Method.Of(
                Topic.Data,
                Has("severe") ? "An event was severe from grade 3, or without a grade if its severity was severe or worse." : null,
                Has("groups")
                    ? "The event of a grouped term was a patient's first of any of its terms, and a broad group included its narrow terms."
                    : null,
                "Each row was first analysed on its own."
            ),
            .. MethodsSection.Of(summary.Overall.Fitted, cite),
            .. Method.Of(Topic.Reporting, ClassicalSections.OfRisks(cite), ClassicalSections.OfRates(cite)),
            .. Method.Of(
                Topic.Checks,
                [
                    .. ScreenMethods.SecondStage(summary.Screen, cite),
                    summary.Flagged is []
                        ? null
                        : $"The curves of the flagged harms weight each patient by the size of their trial over that of their side in it ({cite.ChuangStein}).",
                    Has("subgroups") ? SubgroupSections.Method : null,
                    "For all exposure, we counted the time at risk under the drug in every period and study, until a patient's first event, with exact Poisson intervals.",
                ]
            ),
        ];

    private static string[] Sides(SafetyRow row) =>
        [
            Invariant($"{row.Arms.Where(arm => !arm.IsControl).Sum(arm => arm.Events)} ({ScreenSections.Share(row.Incidence!.Treatment)})"),
            Invariant($"{row.Arms[^1].Events} ({ScreenSections.Share(row.Incidence.Control)})"),
        ];

    // With all events on one side, the data bound the ratio from that side only.
    private static string Ratio(SafetyRow row) =>
        row.Fit switch
        {
            { Convergence.Converged: false } => "not converged",
            { Data.Events: 0 } => "–",
            var fit => Words.IsOneSided(fit!) ? Words.Bound(fit!) : $"{fit!.HazardRatio}",
        };

    private static Depth[] Depths(IReadOnlyList<SafetyRow> rows)
    {
        HashSet<string?> classes = [.. rows.Where(row => row.IsHeading).Select(row => row.Name)];
        return
        [
            .. rows.Select(row =>
                row.IsHeading ? Depth.Heading
                : row.Subgroup is not null || classes.Contains(row.Class) ? Depth.Part
                : Depth.Plain
            ),
        ];
    }

    // The space between a dose and its unit.
    [GeneratedRegex("(?<=[0-9]) ")]
    private static partial Regex Unbroken();

    private bool Has(string table) => summary.Tables.Any(each => each.Name == table);

    private (string Heading, string Caption) Titles(string table)
    {
        string share = Words.Percent(summary.Options.AtLeast);
        return table switch
        {
            "trials" => ("The trials", "The arms that were compared, and their time at risk"),
            "overview" => ("Overview", "Patients with events of each kind"),
            "serious" => ("Serious events", "Patients with serious events, by organ class and term"),
            "severe" => ("Severe events", "Patients with severe events, by organ class and term"),
            "withdrawn" => (
                "Events that stopped the drug",
                "Patients with events for which the drug was withdrawn, by organ class and term"
            ),
            "common" => (
                "Common events",
                $"Patients with events, by organ class and the terms that reached {share} at any dose or under control"
            ),
            "groups" => (
                "Grouped terms",
                "Patients with events, by grouped term. Under a broad group stand the terms that its narrow one lacks"
            ),
            "subgroups" => ("Subgroups of patients", "The overview and the flagged harms, by subgroup"),
            _ => (
                "All exposure to the drug",
                $"First events in everybody who had the drug, in any period or study, with the terms that reached {share}"
            ),
        };
    }

    private Grid Comparison(IReadOnlyList<SafetyRow> rows, string caption)
    {
        string[] doses = rows.SelectMany(row => row.Arms.SkipLast(1)).Select(arm => arm.Name).Distinct().ToArray()
            is { Length: > 1 and <= MostDoses } few
            ? few
            : [];
        var grid = Grid.Of(rows).Left("Outcome", row => row.Subgroup is var (column, value) ? $"{column}: {value}" : row.Name);
        (string Name, Func<SafetyRow, IEnumerable<SafetyArm>> Arms, Func<Incidence, double>? Share)[] sides =
        [
            .. doses.Select(dose => (dose, AtDose(dose), default(Func<Incidence, double>))),
            (doses is [] ? Words.Capital(names.Treatment) : "All doses", row => row.Arms.SkipLast(1), both => both.Treatment),
            (Words.Capital(names.Control), row => row.Arms.TakeLast(1), both => both.Control),
        ];

        // N stands in the header where all rows share it.
        bool isShared = Array.TrueForAll(sides, side => rows.DistinctBy(row => side.Arms(row).Sum(arm => arm.Patients)).Count() == 1);
        foreach (var (name, arms, share) in sides)
        {
            int Patients(SafetyRow row) => arms(row).Sum(arm => arm.Patients);
            string size = isShared ? Invariant($" (N\u00A0=\u00A0{Patients(rows[0]):N0}){(share is null ? "" : ", n")}") : ", n/N";
            grid = grid.Right(Unbroken().Replace(name, "\u00A0") + size + (share is null ? "" : "\u00A0(%)"), row =>
                Words.Known(arms(row).Sum(arm => arm.Events))
                + (isShared ? "" : Invariant($"/{Patients(row)}"))
                + (share is null ? "" : $" ({ScreenSections.Share(share(row.Incidence!))})")
            );
        }

        return grid.Right($"Risk difference, % ({level} CI)", row => ScreenSections.Shares(row.AdjustedRiskDifference))
            .Right("Rates per 100 patient-years", row =>
                $"{ScreenSections.Share(row.Rates!.Value.Treatment)} : {ScreenSections.Share(row.Rates.Value.Control)}"
            )
            .Right($"Hazard ratio ({level} CrI)", Ratio)
            .Left("Flag", row => row.Flagged ? "Harm" : "") with
        {
            Caption = caption,
            IsWide = true,
            Depths = Depths(rows),
        };

        static Func<SafetyRow, IEnumerable<SafetyArm>> AtDose(string dose) => row => row.Arms.SkipLast(1).Where(arm => arm.Name == dose);
    }

    private Paragraph Key(SafetyTable table) =>
        new(
            Words.Sentences([
                table.Name != "overview"
                    ? "The columns are as in the overview."
                    : $"A count is of the patients with the event. The percentages, and the rates ({names.Treatment} : {names.Control}), are weighted means over the trials, and so need not equal the totals' own. "
                        + (
                            table.Rows[0].Arms.Count is > 2 and <= MostDoses + 1
                                ? "A dose may not be in every trial, so its count is not to be set against the control's. "
                                : ""
                        )
                        + "With all events on one side, only one end of the hazard ratio's interval is given. CI, confidence interval; CrI, credible interval.",
                .. table.Notes,
            ])
        )
        {
            IsNote = true,
        };

    private static Grid Trials(SafetyTable table, string caption) =>
        Grid.Of(table.Rows.SelectMany(row => row.Arms.Index(), (trial, arm) => (Trial: arm.Index == 0 ? trial : null, Arm: arm.Item)))
            .Left("Trial", row => row.Trial?.Name)
            .Left("Compared over", row => row.Trial?.Period)
            .Left("Arm", row => row.Arm.Name)
            .Right("Patients", row => Invariant($"{row.Arm.Patients:N0}"))
            .Right("Patient-years", row => Words.Fixed(row.Arm.PatientYears, 1)) with
        {
            Caption = caption,
        };

    private Block[] Exposure(SafetyTable table, string caption) =>
        [
            Grid.Of(table.Rows)
                .Left("Outcome", row => row.Name)
                .Right(Invariant($"Patients, of {table.Rows[0].Arms[0].Patients:N0}"), row => Invariant($"{row.Arms[0].Events:N0}"))
                .Right("Patient-years at risk", row => Words.Fixed(row.Arms[0].PatientYears, 1))
                .Right($"Rate per 100 patient-years ({level} CI)", row => ScreenSections.Shares(row.Rate)) with
            {
                Caption = caption,
                Depths = Depths(table.Rows),
            },
            new Paragraph(
                Words.Sentences([.. table.Notes, "These rates have no control, and show no effect of the drug. CI, confidence interval."])
            )
            {
                IsNote = true,
            },
        ];
}
