using System.Collections.Concurrent;
using HazardMeta.Data;
using HazardMeta.IO.Patients;
using HazardMeta.Screening;

namespace HazardMeta.IO.Reading;

/// <summary>One outcome of patients as a study.</summary>
/// <param name="Outcome">Its comparison of two sides, or what stands in the way of that.</param>
/// <param name="Faults">What is wrong with the files or the options, whatever is compared.</param>
/// <param name="Network">Makes its network; or, if told so, that of one comparison with its doses.</param>
/// <param name="ArmLabels">The names of its arms.</param>
/// <param name="SideNotes">The note on which names went to which side.</param>
internal sealed record PatientStudy(
    Outcome Outcome,
    Problem[] Faults,
    Func<bool, TrialNetwork> Network,
    string[] ArmLabels,
    Phrase[] SideNotes
);

/// <summary>Makes the study of each outcome of patients. Their arms are chosen and pooled by the same code as a table's. Thread-safe.</summary>
/// <param name="data">What the files hold.</param>
/// <param name="checksum">Their checksum.</param>
/// <param name="options">How to read them.</param>
/// <param name="warnings">What holds for all outcomes.</param>
internal sealed class PatientOutcomes(PatientData data, string checksum, ReadOptions options, Notice[] warnings)
{
    private readonly ConcurrentDictionary<PatientGroup[], PatientDesign> designs = new(
        EqualityComparer<PatientGroup[]>.Create(
            (one, other) => one!.SequenceEqual(other!, ReferenceEqualityComparer.Instance),
            groups => groups.Aggregate(0, (hash, group) => HashCode.Combine(hash, group.Line))
        )
    );

    /// <summary>The study of all patients, or of those in one level.</summary>
    public PatientStudy Study(PatientOutcome outcome, Level? level = null)
    {
        var arms = outcome.Arms(level);
        var design = designs.GetOrAdd(Array.ConvertAll(arms, arm => arm.Group), groups => new(groups, data, options, warnings));
        var records = design.Records(arms);
        string[] labels = [.. records.Records.SelectMany(arm => new[] { arm.Label, arm.Treatment }).Distinct()];

        // A part of the patients may lack an arm by chance. To name the controls sets such a trial aside, where it would be a fault.
        bool isPart = level is not null || options.Strata.Count + options.Where.Count > 0;
        var own =
            options.Control is [] && isPart
                ? options with
                {
                    Control = [.. records.Records.Select(arm => arm.Label).Distinct().Where(ControlNames.IsUsualControl)],
                }
                : options;
        var names = new ArmNames(own.Control, own.Treatment);
        names = own.IsOneOfSeveral ? names.Among(labels) : names;
        Problem[] faults = [.. design.Problems, .. own.IsOneOfSeveral ? [] : names.FindProblems(labels)];

        var selection = new Selection(records, design.Source, own, byTreatment: false) { Divide = column => Divide(outcome, column) };
        var trials = faults is [] ? new Comparison(selection, names, own).Assemble(checksum) : null;
        var compared = new Outcome(outcome.Name, trials)
        {
            Class = outcome.Class,
            Family = outcome.Family,
            Overlaps = outcome.Overlaps,
        };
        TrialNetwork Network(bool isOneDrug) =>
            new NetworkAssembly(new(records, design.Source, own, byTreatment: true), names, own.Dose is not null, isOneDrug).Assemble(
                checksum
            );
        return new(
            trials is null ? compared.Failed(Problem.InOrder(faults is [] ? selection.Problems : faults)) : compared,
            faults,
            Network,
            labels,
            [.. names.Describe(records.Records)]
        );
    }

    private Division? Divide(PatientOutcome outcome, string column)
    {
        if (data.Levels!.Of(column) is not var (levels, unassigned))
        {
            return null;
        }

        return new([.. levels.Select(level => (level.Name, (Func<TrialSet?>)(() => Study(outcome, level).Outcome.Data)))], unassigned);
    }
}
