namespace HazardMeta.Tests.Support;

/// <summary>Seeded meta-analyses of every size and kind that a user might bring, each with settings that they might choose.</summary>
internal static class PlausibleData
{
    public static (TrialSet Data, AnalysisSettings Settings) Draw(int number)
    {
        var random = new RandomStream(RandomStream.Derive(14, number));
        double Between(double low, double high) => low + (high - low) * random.Uniform();
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
        T OneOf<T>(params T[] choices) => choices[(int)(random.Uniform() * choices.Length)];

        // One trial can have a million patients an arm, and 200 trials 5,000 each.
        int count = (int)LogBetween(1, 201);
        double size = LogBetween(10, 1e6 / count),
            hazard = LogBetween(1e-4, 0.7),
            spread = OneOf(0, Between(0, 1)),
            effect = 0.5 * random.Normal(),
            heterogeneity = OneOf(0, Between(0, 0.5));
        double leaving = LogBetween(0.02, 1.5),
            leavingRatio = Math.Exp(0.4 * random.Normal()),
            leavingSpread = Between(0, 0.8),
            fatal = OneOf(0, Between(0, 0.3), Between(0, 1), 1),
            timeSpread = OneOf(0, 0.7);
        double[] hidesZ = OneOf<double[]>([0, 0], [0, 0], [1, 1], [0.4, 0.4], [0.9, 0.9], [1, 0]);
        double hidesM = OneOf(0, 1, 0.5),
            hidesY = OneOf(0, 0, 0, 0.1);
        Trial DrawTrial(int index)
        {
            double time = Math.Round(Math.Exp(timeSpread * random.Normal()), 2) + 0.01,
                baseline = hazard * Math.Exp(spread * random.Normal()),
                ownLeaving = leaving * Math.Exp(leavingSpread * random.Normal());
            double patients = size * Math.Exp(0.6 * random.Normal()),
                coinZ = random.Uniform();
            bool showsM = random.Uniform() > hidesM;
            Arm DrawArm(int side, double ratio, double share)
            {
                int n = (int)Math.Clamp(patients * share, 10, 1e6);
                double a = baseline * ratio * time,
                    b = ownLeaving * time * (side == 0 ? 1 : leavingRatio) * Math.Exp(0.1 * random.Normal()),
                    either = 1 - Math.Exp(-a - b),
                    seen = a / (a + b) * either;
                int y = random.Binomial(n, seen),
                    m = random.Binomial(y, fatal);
                int z =
                    m
                    + random.Binomial(y - m, 1 - (1 - Math.Exp(-a)) * Math.Exp(-b) / seen)
                    + random.Binomial(n - y, (either - seen) / (1 - seen));
                return new(n, index > 0 && random.Uniform() < hidesY ? null : y, coinZ < hidesZ[side] ? null : z, showsM ? m : null, time);
            }

            return new(
                Invariant($"T{index + 1}"),
                DrawArm(0, 1, 1),
                DrawArm(1, Math.Exp(effect + heterogeneity * random.Normal()), OneOf(1, 1, 2, 3))
            );
        }

        var settings = new AnalysisSettings
        {
            Anchor = OneOf(Enum.GetValues<Anchor>()),
            Model = random.Uniform() < 0.8 ? EffectModel.Random : EffectModel.Common,
        };
        settings = random.Uniform() switch
        {
            < 0.08 => settings with { EventTimes = new(null) },
            < 0.13 => settings with { Frailty = 0.5 },
            _ => settings,
        };
        return (new TrialSet([.. Enumerable.Range(0, count).Select(DrawTrial)], TimeUnit.Years), settings);
    }

    /// <summary>Such a set with one more kind of evidence or timing, or as it is.</summary>
    public static (TrialSet Data, AnalysisSettings Settings, string Kind) DrawMixed(int number)
    {
        var (data, settings) = Draw(number);
        var random = new Random(number);
        var plain = settings with { StatedEventTimes = null, Frailty = 0 };
        TrialSet With(double share, Func<Arm, Arm> change) =>
            new(
                [.. data.Trials.Select(trial => random.NextDouble() < share ? new Trial(trial.Name, change(trial.Control), change(trial.Treatment)) : trial)],
                data.TimeUnit
            );
        static double Hazard(int? count, Arm arm) => -Math.Log(1 - ((count ?? 0) + 0.1) / (arm.Patients + 1)) / arm.FollowUp;
        Arm AsStay(Arm arm) =>
            arm is { DropOuts: { } left, Events: not null } && Hazard(left, arm) is var hazard
                ? arm with { Leavers = null, FatalEvents = null, MeanTime = (1 - Math.Exp(-hazard * arm.FollowUp)) / hazard }
                : arm;
        Arm AsBound(Arm arm) => arm.Events <= arm.Patients / 50 ? arm with { Events = null, FatalEvents = null, EventsAtMost = arm.Patients / 50 } : arm;
        Arm AsPatients(Arm arm) =>
            Arm.FromPatients(
                Onset.Patients(random, Math.Min(arm.Patients, 1000), arm.FollowUp, time => Hazard(arm.Events, arm) * time, Math.Log(2) / Hazard(arm.DropOuts, arm))
            );
        string[] timings = ["immediate", "early(2 weeks)", "piecewise(0=5, 3 months=1)", "weibull(2)"];
        return (number % 6) switch
        {
            0 => (data, settings, "Counts alone"),
            1 => (data, plain with { EventTimes = EventTimes.Parse(timings[random.Next(timings.Length)]) }, "A stated timing"),
            2 => (With(0.5, AsStay), plain, "Times on study"),
            3 => (With(0.5, AsBound), plain, "Bounded counts"),
            4 => (With(1, arm => arm with { CompetingEvents = arm.DropOuts / 4 }), plain, "Deaths from other causes"),
            _ => (With(0.3, AsPatients), plain, "Patients' own times"),
        };
    }

    public static string Csv(TrialSet data) =>
        "trial,arm,n,y,z,m,years\n"
        + string.Concat(
            from trial in data.Trials
            from side in new[] { (Name: "control", Arm: trial.Control), (Name: "treatment", Arm: trial.Treatment) }
            select Invariant(
                $"{trial.Name},{side.Name},{side.Arm.Patients},{side.Arm.Events},{side.Arm.Leavers},{side.Arm.FatalEvents},{side.Arm.FollowUp}\n"
            )
        );
}
