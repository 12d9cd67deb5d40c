namespace HazardMeta.Data;

/// <summary>What makes the figures of an arm impossible, and how to fix each.</summary>
internal static class ArmRules
{
    /// <summary>Each problem, with the role of the figure that is at fault. A valid arm gives nothing.</summary>
    /// <param name="arm">The arm.</param>
    /// <param name="trialReportsRatio">Whether its trial gives a hazard ratio, so that n may be unknown.</param>
    public static List<(string Role, string Text)> FindProblems(this Arm arm, bool trialReportsRatio)
    {
        var (n, y, z, m, followUp) = arm;
        List<(string, string)> problems = [];
        void Add(string role, Phrase text) => problems.Add((role, text.ToString()));
        if (arm.Times is { } times && (n == 0 || (times.Patients, times.Events) != (n, y)))
        {
            Add("n", "it was made from patients, and has none or other counts than theirs. Make it anew from its patients.");
        }

        CheckSizes(arm, Add);
        if (n < (arm.Exposure is not null || trialReportsRatio ? 0 : 1))
        {
            Add("n", $"n is {n}, but an arm needs at least one patient. Correct n or remove the arm.");
        }
        else if (n > Limits.PatientsPerArm)
        {
            Add("n", $"n is {n:N0}, above the limit of {Limits.PatientsPerArm:N0} patients an arm. Check that the column holds patients.");
        }

        CheckCount("y", "patients with the event", y, n, Add);
        CheckCount("z", "drop-outs", z, n, Add);
        CheckCount("m", "fatal events", m, n, Add);
        if (arm.EventsAtMost is { } bound && FindFaultOfBound(arm, bound) is { } fault)
        {
            Add("y", $"y is at most {bound}, but {fault}");
        }

        if (arm.CompetingEvents is { } deaths && FindFaultOfDeaths(arm, deaths) is { } excess)
        {
            Add("competing", $"the deaths from other causes are {deaths}, {excess}");
        }

        if (m > y && y >= 0)
        {
            Add(
                "m",
                $"m (fatal events) is {m}, more than y = {y} events. m counts deaths from this event only, not from any cause, and y includes them."
            );
        }

        if (m > z && z >= 0)
        {
            Add(
                "m",
                $"m (fatal events) is {m}, more than z = {z} drop-outs. z must include the deaths; if yours leaves them out, add m to z in every arm."
            );
        }

        if (followUp is not (>= 1e-9 and <= 1e9))
        {
            Add(
                "tau",
                $"tau (follow-up) is {followUp}, but it must be a positive time, between 1e-9 and 1e9. Give the planned follow-up of one patient."
            );
        }

        return problems;
    }

    private static void CheckSizes(Arm arm, Action<string, Phrase> add)
    {
        if (arm.Dose is not (null or { Amount: 0 or (>= 1e-12 and <= 1e12) }))
        {
            add("dose", $"the dose is {arm.Dose}, but it must be 0 or positive, from 1e-12 to 1e12. Correct it.");
        }

        if (arm.Exposure is not (null or (>= 1e-9 and <= 1e15)))
        {
            add(
                "exposure",
                $"the exposure is {arm.Exposure}, but it must be a positive time, between 1e-9 and 1e15. Give the time at risk summed over the patients."
            );
        }

        foreach (var (name, time) in (ReadOnlySpan<(string, double?)>)[("mean", arm.MeanTime), ("median", arm.MedianTime)])
        {
            if (time is not (null or (>= 1e-7 and <= 1e7)))
            {
                add(
                    $"{name}-time",
                    $"the {name} time on study is {time}, but it must be a positive time, between 1e-7 and 1e7. Give that of one patient."
                );
            }
        }

        if (arm.Ratio is { } ratio and not { Log: >= -30 and <= 30, StandardError: >= 1e-6 and <= 1e3 })
        {
            add(
                "hr",
                $"the log hazard ratio is {ratio.Log} with the standard error {ratio.StandardError}. It must lie within ±30, and its error from 1e-6 to 1000."
            );
        }
    }

    private static void CheckCount(string role, string meaning, int? count, int n, Action<string, Phrase> add)
    {
        if (count < 0)
        {
            add(role, $"{role} ({meaning}) is {count}, but a count cannot be negative. Write NA if it is unknown.");
        }
        else if (count > n && n > 0)
        {
            add(
                role,
                $"{role} ({meaning}) is {count}, more than the n = {n} patients. Count each patient once, and check that the columns are not swapped."
            );
        }
    }

    private static Phrase? FindFaultOfBound(Arm arm, int bound) =>
        arm.Events is not null ? "it is also given exactly. Give one of the two."
        : arm.Patients == 0 ? "a bound needs the number of patients. Give n."
        : bound < 0 ? "a count cannot be negative. Correct the bound."
        : bound > arm.Patients ? Say($"there are only n = {arm.Patients} patients. Correct the bound, or write NA.")
        : bound < arm.FatalEvents ? Say($"m (fatal events) is {arm.FatalEvents}, and y includes those. Correct the bound or m.")
        : null;

    private static Phrase? FindFaultOfDeaths(Arm arm, int deaths) =>
        deaths < 0 ? "but a count cannot be negative. Deaths from any cause must include the m fatal events."
        : deaths > arm.DropOuts
            ? Say(
                $"more than the z − m = {arm.DropOuts} who left for other reasons. Count only deaths while events were counted, and include them in z."
            )
        : arm is { Leavers: null, Patients: > 0 } && deaths > arm.Patients - (arm.FatalEvents ?? 0)
            ? Say($"more than the n = {arm.Patients} patients leave room for. Count each patient once.")
        : null;
}
