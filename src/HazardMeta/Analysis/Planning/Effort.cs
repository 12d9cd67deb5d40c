using HazardMeta.Data;
using HazardMeta.Inference;
using HazardMeta.Model;
using HazardMeta.Priors;
using HazardMeta.Quadrature;
using HazardMeta.Reshaping;

namespace HazardMeta.Analysis;

/// <summary>How a model is sampled, alone or as one of many, and what is kept of its draws.</summary>
internal sealed record Effort(int Chains, int Draws, int MostDraws, int WarmUp, long Seed, int Threads, double Level)
    : SamplingPlan(Chains, Draws, MostDraws, WarmUp, Seed, Threads, Level)
{
    // Beside one value a trial, a draw stores the hyperparameters and the sampler's own figures.
    private const int OtherColumns = 24;

    /// <summary>Whether to keep what posterior predictive checks need.</summary>
    public bool KeepsArms { get; init; }

    /// <summary>Whether to keep every draw of each trial's own effect, and not only those that its summary takes.</summary>
    public bool KeepsTrialDraws { get; init; }

    /// <summary>Whether a fit of another model is to have the within-trial model beside it.</summary>
    public bool ComparesWithin { get; init; } = true;

    /// <summary>Whether it is to have early and late events beside it, where they could change it.</summary>
    public bool ComparesTimings { get; init; }

    /// <summary>Whether only its ratio will be read. It then has no absolute risks, and works out the rest if that is asked for after all.</summary>
    public bool IsBrief { get; init; }

    /// <summary>Whether its interval is the one that will be read against 1 and the margins.</summary>
    public bool StandsAlone { get; init; }

    /// <summary>For a fit that stands alone: the draws asked for, and at most four times as many.</summary>
    public static Effort Single(AnalysisSettings settings, int trials)
    {
        int draws = settings.Draws ?? AnalysisSettings.DefaultDraws;
        return new Effort(
            settings.Chains,
            draws,
            Cap(4L * draws, settings, trials),
            Attempt.FullWarmUp,
            settings.Seed,
            settings.Threads,
            settings.Level
        )
        {
            KeepsArms = true,
            StandsAlone = true,
            ComparesTimings = true,
            KeepsTrialDraws = settings.KeepsTrialDraws,
        };
    }

    /// <summary>For one of many fits, on one thread: unless the draws are set, one short warm-up, and only as many as the checks and an effect ESS of 1,000 take.</summary>
    public static Effort OneOfMany(AnalysisSettings settings, int trials) =>
        settings.Draws is not null
            ? Single(settings, trials) with
            {
                Threads = 1,
                KeepsArms = false,
                KeepsTrialDraws = false,
                ComparesTimings = false,
                StandsAlone = false,
            }
            : new(
                settings.Chains,
                2 * Math.Max(50, 600 / settings.Chains),
                Cap(Math.Max(400, 40_000 / settings.Chains), settings, trials),
                120,
                settings.Seed,
                1,
                settings.Level
            )
            {
                FocusEss = 1000,
                Growth = 1.3,
                SharesWarmUp = true,
            };

    /// <summary>The same for a fit that runs beside another, on that one's threads.</summary>
    public Effort Beside(Effort other) => this with { Threads = other.Threads, SharesWarmUp = SharesWarmUp && other.SharesWarmUp };

    /// <summary>How many draws of the arms' hazards a posterior predictive check takes.</summary>
    public static int Snapshots(int trials) => Math.Clamp(500_000 / trials, 200, 2000);

    public static void CheckSize(AnalysisSettings settings, int trials)
    {
        int draws = settings.Draws ?? AnalysisSettings.DefaultDraws,
            most = Cap(int.MaxValue, settings, trials);
        if (draws > most)
        {
            throw new InputException(
                Say(
                    $"{settings.Chains} chains of {draws:N0} draws of about {trials + OtherColumns:N0} parameters are above the limit of {Limits.StoredValues:N0} stored values. Give {Mention.Draws.Is(most)} or fewer."
                )
            );
        }
    }

    /// <param name="spec">The model.</param>
    /// <param name="progress">Receives the share of the draws that is done.</param>
    /// <param name="cancellation">Stops the chains within one transition.</param>
    /// <param name="curves">Arms' curves that may be known already.</param>
    /// <param name="trialEvery">The <see cref="TrialEvery"/> of the whole, if these draws are to be a part of it.</param>
    public Samples Sample(
        ModelSpec spec,
        IProgress<double>? progress,
        CancellationToken cancellation,
        ArmCurves? curves = null,
        int? trialEvery = null
    )
    {
        spec = CurveForm.In(spec, curves ?? new(), Threads, cancellation);
        int snapshotEvery = KeepsArms ? Math.Max(1, Chains * Draws / Snapshots(spec.Trials)) : 0;
        var plan = this with
        {
            Focus = [.. spec.EffectNames, PriorNames.Inconsistency],
            ThinEvery = KeepsTrialDraws ? 1 : trialEvery ?? TrialEvery(spec.Trials),

            // In very many dimensions a high acceptance rate costs more steps than it gains.
            First = spec.Trials < 1000 ? First : First with { Acceptance = 0.8 },
        };
        List<object>[] openings = [[], []];
        return Samples.Draw(
            attempt => new ModelTarget(spec with { FollowsDropout = attempt.IsRetry }, snapshotEvery, openings[attempt.IsRetry ? 1 : 0]),
            plan,
            progress,
            cancellation
        );
    }

    /// <summary>The trials' own effects are summarised from one of so many draws: as many as make a million values in all, or 4,000 each, but never over ten million values.</summary>
    public int TrialEvery(int trials) =>
        (int)Math.Max(Math.Ceiling((double)Chains * Draws * trials / 1e7), (long)Chains * Draws / Math.Max(4000, 1_000_000 / trials));

    private static int Cap(long draws, AnalysisSettings settings, int trials) =>
        (int)Math.Min(draws, Limits.StoredValues / settings.Chains / (trials + OtherColumns));
}
