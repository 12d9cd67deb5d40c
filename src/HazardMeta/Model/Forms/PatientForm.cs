using HazardMeta.Data;
using HazardMeta.Numerics;

namespace HazardMeta.Model;

/// <summary>An arm of a trial that enters by its patients' own times.</summary>
/// <param name="Times">Those times.</param>
/// <param name="Estimate">A rough one, which places nodes and coordinates and has no part in the likelihood.</param>
internal sealed record PatientArm(PatientTimes Times, ReportedRatio Estimate) : ContrastArm(Times.Patients, Estimate)
{
    public override double? Length => Times.Length;

    public override int? KnownEvents => Times.Events;

    /// <inheritdoc cref="CountedArm.Usable"/>
    public static int Usable(Arm[] trial) => trial.Length > 1 && Array.TrueForAll(trial, arm => arm.Times is not null) ? trial.Length : -1;

    /// <inheritdoc cref="CountedArm.Of(Arm[], double)"/>
    public static ModelArm[] Of(Arm[] trial, double scale)
    {
        PatientTimes[] times = Array.ConvertAll(trial, arm => arm.Times!);
        return [.. times.Zip(new PartialLikelihood(times).Approximate(), (own, rough) => new PatientArm(own.Scaled(scale), rough))];
    }

    public override Form? FormIn(PlacedArm[] trial, int place) => place == 0 ? new PatientForm(trial) : null;
}

/// <summary>A trial with its patients' own times. Its hazard over time cancels from the <see cref="PartialLikelihood"/>, and so do its baseline and its drop-out.</summary>
internal sealed class PatientForm(PlacedArm[] trial) : Form(trial)
{
    public PartialLikelihood Likelihood { get; } = new(Array.ConvertAll(trial, placed => ((PatientArm)placed.Arm).Times));

    public override Dual LogLikelihood(ReadOnlySpan<Hazards> hazards)
    {
        Span<double> logs = stackalloc double[hazards.Length],
            slopes = stackalloc double[hazards.Length];
        for (int k = 0; k < logs.Length; k++)
        {
            logs[k] = hazards[k].LogEvent.Value;
        }

        Dual value = Likelihood.Evaluate(logs, slopes);
        for (int k = 0; k < logs.Length; k++)
        {
            value += slopes[k] * (hazards[k].LogEvent - logs[k]);
        }

        return value;
    }
}
