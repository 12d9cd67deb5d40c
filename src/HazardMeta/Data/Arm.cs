namespace HazardMeta.Data;

/// <summary>The five numbers that a trial publishes for one arm. A null count is unknown, which is not zero.</summary>
/// <param name="Patients">The patients in the arm (n).</param>
/// <param name="Events">The patients with the event, fatal or not (y).</param>
/// <param name="Leavers">The patients who left early, including those whose event was fatal (z).</param>
/// <param name="FatalEvents">The patients whose event was fatal (m).</param>
/// <param name="FollowUp">The planned follow-up of one patient (τ), in the unit of the <see cref="TrialSet"/>.</param>
public sealed record Arm(int Patients, int? Events, int? Leavers = null, int? FatalEvents = null, double FollowUp = 1)
{
    /// <summary>Whether at least one of the three counts is known.</summary>
    public bool ReportsAnything => Events is not null || Leavers is not null || FatalEvents is not null;

    /// <summary>Whether it is known to have had an event.</summary>
    internal bool ShowsEvents => (Events ?? FatalEvents) > 0;

    /// <summary>The leavers who did not die of the event: z − m, or z where m is unknown.</summary>
    internal int? DropOuts => Leavers - (FatalEvents ?? 0);

    /// <summary>n·τ^shape: what multiplies a hazard to give the expected events, if all patients stay at risk.</summary>
    internal double PlannedTime(double shape) => Patients * Math.Pow(FollowUp, shape);

    /// <summary>Says what makes this arm impossible, and how to fix it. A valid arm gives nothing.</summary>
    public IEnumerable<string> FindProblems()
    {
        if (Patients < 1)
        {
            yield return Invariant($"n is {Patients}, but an arm needs at least one patient. Correct n or remove the arm.");
        }
        else if (Patients > Limits.PatientsPerArm)
        {
            yield return Invariant(
                $"n is {Patients:N0}, above the limit of {Limits.PatientsPerArm:N0} patients an arm. Check that the column holds patients."
            );
        }

        foreach (
            var (name, count) in new[]
            {
                ("y (patients with the event)", Events),
                ("z (early leavers)", Leavers),
                ("m (fatal events)", FatalEvents),
            }
        )
        {
            if (count < 0)
            {
                yield return Invariant($"{name} is {count}, but a count cannot be negative. Write NA if it is unknown.");
            }
            else if (count > Patients && Patients > 0)
            {
                yield return Invariant(
                    $"{name} is {count}, more than the n = {Patients} patients. Count each patient once, and check that the columns are not swapped."
                );
            }
        }

        if (FatalEvents > Events && Events >= 0)
        {
            yield return Invariant(
                $"m (fatal events) is {FatalEvents}, more than y = {Events} events. m counts deaths from this event only, not from any cause, and y includes them."
            );
        }

        if (FatalEvents > Leavers && Leavers >= 0)
        {
            yield return Invariant(
                $"m (fatal events) is {FatalEvents}, more than z = {Leavers} early leavers. z must include the deaths; if yours leaves them out, add m to z in every arm."
            );
        }

        if (!(FollowUp is >= 1e-9 and <= 1e9))
        {
            yield return Invariant(
                $"tau (follow-up) is {FollowUp}, but it must be a positive time, between 1e-9 and 1e9. Give the planned follow-up of one patient."
            );
        }
    }
}
