using HazardMeta.Networks;
using HazardMeta.Reports;
using HazardMeta.Reports.Sections;
using HazardMeta.Sensitivity;
using MathNet.Numerics.LinearAlgebra;

namespace HazardMeta.Tests.Networks;

public class NetworkTests
{
    private static readonly Lazy<NetworkResult> Example = new(() => Run(Network));

    [Fact]
    public void Two_treatments_give_the_within_trial_fit_to_the_last_digit()
    {
        var settings = Quick with { Frailty = 0.5, Margins = [1.5] };
        var fit = Fit(Oncology, settings with { Anchor = Anchor.Within });
        var network = Run(
            new(
                Oncology.Trials.Select(trial => new NetworkTrial(trial.Name, [new("drug", trial.Treatment), new("none", trial.Control)])),
                Oncology.TimeUnit
            )
            {
                Control = "none",
            },
            settings
        );
        var drug = network.Treatments[1];
        Assert.Equal(
            (fit.LogHazardRatio, fit.PredictedHazardRatio, fit.Heterogeneity, fit.Absolute, fit.Margins[0]),
            (drug.LogHazardRatio!, drug.PredictedHazardRatio!, network.Heterogeneity, drug.Absolute, drug.Margins[0])
        );
        Assert.Equal(fit.PriorSensitivity, network.PriorSensitivity);
        Assert.Equal(fit.ProbabilityOfHigherHazard, drug.RankProbabilities[1]);
    }

    [Fact]
    public void The_order_of_the_rows_and_the_threads_change_nothing()
    {
        string[] lines = File.ReadAllLines(InRoot("examples/network.csv"));
        new Random(1).Shuffle(lines.AsSpan(1));
        var shuffled = Run(Table(string.Join('\n', lines)).ToNetwork(), Quick with { Threads = 3 });
        Assert.Equal(Example.Value.Comparisons, shuffled.Comparisons);
        Assert.Equal(Example.Value.Heterogeneity, shuffled.Heterogeneity);
    }

    // The effect prior is on the ratios to the reference, so only a flat one is the same prior under another.
    [Fact]
    public void The_reference_acts_only_through_the_effect_prior()
    {
        var flat = Quick.WithPrior("effect", Prior.Normal(0, 100));
        var other = Run(Network, flat, "drug d");
        Assert.Equal("Drug D", other.Reference);
        foreach (var pair in Run(Network, flat).Comparisons)
        {
            var same = other.Comparisons.Single(each =>
                new[] { each.Treatment, each.Control }.Order().SequenceEqual(new[] { pair.Treatment, pair.Control }.Order())
            );
            Assert.Equal(
                pair.LogHazardRatio.Mean,
                (same.Treatment == pair.Treatment ? 1 : -1) * same.LogHazardRatio.Mean,
                4 * double.Hypot(pair.LogHazardRatio.Mcse, same.LogHazardRatio.Mcse)
            );
            Assert.Equal(pair.DirectTrials, same.DirectTrials);
        }
    }

    // Given η, reported ratios are a linear normal model, which leaves one integral.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Reported_ratios_of_many_arms_give_the_exact_posterior(bool isSplit)
    {
        (string Design, double[] Logs)[] trials =
        [
            ("AB", [0.5]),
            ("AB", [-0.1]),
            ("AC", [0.9]),
            ("BC", [-0.4]),
            ("ABC", [0.2, 1.1]),
            ("BCA", [0.1, -0.8]),
        ];
        var contrasts = trials
            .SelectMany(
                (trial, i) =>
                    trial.Logs.Select(
                        (log, k) =>
                            (
                                Trial: i,
                                Log: log,
                                Base: trial.Design[0],
                                Arm: trial.Design[k + 1],
                                Direct: trial.Design.Contains("BC", StringComparison.Ordinal)
                            )
                    )
            )
            .ToArray();
        double Mean(char arm, bool direct, int j) =>
            j < 2 ? (arm == "BC"[j] ? 1 : 0)
            : !isSplit || !direct || arm == 'A' ? 0
            : arm == 'C' ? 0.5
            : -0.5;
        var design = Matrix<double>.Build.Dense(contrasts.Length, 3, (i, j) =>
            Mean(contrasts[i].Arm, contrasts[i].Direct, j) - Mean(contrasts[i].Base, contrasts[i].Direct, j)
        );
        var (prior, y) = (
            Matrix<double>.Build.DenseOfDiagonalArray([1, 1, 4]),
            CreateVector.Dense(Array.ConvertAll(contrasts, each => each.Log))
        );
        (double Mean, double Sd) Exact(params double[] combination)
        {
            var weights = CreateVector.Dense(combination);
            double mass = 0,
                mean = 0,
                square = 0;
            for (double eta = 0.002; eta < 3; eta += 0.004)
            {
                var marginal =
                    design * prior * design.Transpose()
                    + Matrix<double>.Build.Dense(y.Count, y.Count, (i, j) =>
                        contrasts[i].Trial != contrasts[j].Trial ? 0 : (0.04 + eta * eta) * (i == j ? 1 : 0.5)
                    );
                var covariance = design * prior * weights;
                double density = Math.Exp(-2 * eta * eta - y * marginal.Solve(y) / 2) / Math.Sqrt(marginal.Determinant()),
                    centre = covariance * marginal.Solve(y);
                (mass, mean, square) = (
                    mass + density,
                    mean + density * centre,
                    square + density * (centre * centre + weights * prior * weights - covariance * marginal.Solve(covariance))
                );
            }

            return (mean / mass, Math.Sqrt(square / mass - Math.Pow(mean / mass, 2)));
        }

        var data = new TrialNetwork(
            trials.Select(
                (trial, i) =>
                    new NetworkTrial(
                        $"{i}",
                        [
                            .. trial.Design.Select(
                                (name, k) => new NetworkArm($"{name}", new(0, null) { Ratio = k == 0 ? null : new(trial.Logs[k - 1], 0.2) })
                            ),
                        ]
                    )
            )
        );
        var network = Run(data, (Quick with { Draws = 5000 }).WithPrior("effect", Prior.Normal(0, 1)), "A", isSplit ? ["C;B"] : []);
        var found = isSplit
            ? new[]
            {
                (network.Splits[0].Direct, Exact(-1, 1, 1)),
                (network.Splits[0].Indirect, Exact(-1, 1, 0)),
                (network.Splits[0].Difference, Exact(0, 0, 1)),
            }
            :
            [
                (network.Treatments[1].LogHazardRatio!, Exact(1, 0, 0)),
                (network.Treatments[2].LogHazardRatio!, Exact(0, 1, 0)),
                (network.Comparisons[2].LogHazardRatio, Exact(-1, 1, 0)),
            ];
        Assert.All(found, pair =>
        {
            Assert.Equal(pair.Item2.Mean, pair.Item1.Mean, 4 * pair.Item1.Mcse);
            Assert.Equal(1, pair.Item1.Sd / pair.Item2.Sd, 0.03);
        });
    }

    [Fact]
    public void SUCRA_is_the_mean_probability_of_a_lower_hazard_than_each_other_treatment()
    {
        var (network, draws) = (Example.Value, Example.Value.GetDraws());
        double[][] effects =
        [
            new double[draws.Chains * draws.PerChain],
            .. network.Treatments.Skip(1).Select(each => draws[$"treatment[{each.Name}]"].ToArray()),
        ];
        foreach (var (treatment, own) in network.Treatments.Zip(effects))
        {
            Assert.Equal(
                effects.Sum(other => own.Zip(other).Average(pair => pair.First < pair.Second ? 1.0 : 0)) / 5,
                treatment.Sucra,
                1e-12
            );
            Assert.Equal(
                own.Index().Average(draw => Array.TrueForAll(effects, other => other[draw.Index] >= draw.Item) ? 1.0 : 0),
                treatment.RankProbabilities[0],
                1e-12
            );
        }
    }

    [Fact]
    public void The_caution_on_ranks_is_given_only_where_intervals_overlap()
    {
        Assert.Contains(
            "for 4 of the 5 pairs of neighbours",
            Run(Network, Quick with { EventTimes = EventTimes.Exponential })
                .Warnings.Single(warning => warning.Code == "ranks-overlap")
                .Message,
            StringComparison.Ordinal
        );
        var clear = Run(Read("1,A,9000,50\n1,B,9000,200\n1,C,9000,800"), Quick with { Model = EffectModel.Common });
        Assert.DoesNotContain("ranks-overlap", clear.Warnings.Codes());
        Assert.DoesNotContain("overlap", TextSummary.Write(clear, null), StringComparison.Ordinal);
        Assert.Matches(@"lies above 1 \(a higher hazard\) for B \([^)]+\) and C \([^)]+\)\.", NetworkSections.Finding(clear));
    }

    [Fact]
    public void All_splits_are_the_comparisons_with_another_path_and_a_planted_conflict_is_found()
    {
        var data = Read(
            "1,A,9000,200\n1,B,9000,400\n2,B,9000,200\n2,C,9000,400\n3,A,9000,200\n3,C,9000,200\n4,C,900,20\n4,D,900,20\n5,D,900,20\n5,E,900,20\n5,F,900,20"
        );
        var network = Run(data, Quick with { Model = EffectModel.Common }, "A", "all", "A;C");
        Assert.Equal(["AC", "BA", "CB"], network.Splits.Select(split => split.Treatment + split.Control));
        Assert.Equal(Math.Log(4), network.Splits[0].Difference.Median, 0.05);
        Assert.StartsWith("In 3 of the 3 splits", network.SplitConclusion, StringComparison.Ordinal);
        Assert.Contains("about 0.15 would by chance", network.SplitConclusion, StringComparison.Ordinal);
        Assert.Contains("inconsistency", network.Warnings.Codes());
        Refused(() => Run(data, null, null, "C;D"), "no indirect evidence", "'A;C'");
        Refused(() => Run(data, null, null, "E;F"), "no indirect evidence");
        Refused(() => Run(data, null, null, "A;D"), "no direct evidence");
        Refused(() => Run(data, null, null, "A;G"), "no treatment 'G'");
        Refused(() => Run(data, null, null, "A,B"), "Name two treatments");
        Assert.Contains("no-splits", Run(Read("1,A,90,2\n1,B,90,4\n2,B,90,2\n2,C,90,4"), null, null, "all").Warnings.Codes());
    }

    [Fact]
    public void A_treatment_that_no_events_bind_rests_on_its_prior()
    {
        var data = Read("1,A,900,20\n1,B,900,30\n2,A,900,0\n2,C,900,0\n3,C,900,9\n3,D,900,12\n4,B,900,6\n4,E,900,0\n5,A,90,3\n5,F,90,4");
        var network = Run(data, new() { Threads = 1 }, "A");
        Assert.True(network.Converged);
        Assert.Equal("CDE", string.Concat(network.Treatments.Where(each => each.RestsOnPrior).Select(each => each.Name)));
        Assert.Equal(
            ["BA", "FA", "FB", "DC"],
            network.Comparisons.Where(pair => !pair.RestsOnPrior).Select(pair => pair.Treatment + pair.Control)
        );
        Assert.Contains("it rests on the prior for C, D and E", NetworkSections.Finding(network), StringComparison.Ordinal);
        Assert.Contains(
            "against --reference 'A'",
            Run(data, null, "E").Warnings.Single(warning => warning.Code == "rests-on-prior").Worded(),
            StringComparison.Ordinal
        );

        // Alone in a trial without events, a treatment keeps its prior.
        var alone = Run(
            Read("1,A,900,20\n1,B,900,30\n2,A,900,0\n2,C,900,0"),
            (Quick with { Draws = 5000 }).WithPrior("effect", Prior.Normal(0, 1))
        )
            .Treatments[2]
            .LogHazardRatio!;
        Assert.Equal([0, 1], [alone.Mean, alone.Sd], (a, b) => Math.Abs(a - b) < 0.04);
    }

    [Fact]
    public void An_arm_that_stands_out_is_named_with_its_treatment()
    {
        var network = Run(
            Network.Edit((arm, i, _) => (i, arm.Treatment) == (23, "Drug A") ? arm.Arm with { Events = 8 * arm.Arm.Events } : arm.Arm),
            Quick with
            {
                Model = EffectModel.Common,
            }
        );
        var worst = network.CheckPredictions().Where(check => check.Count == "y").MaxBy(check => check.Observed - check.Predicted.Upper)!;
        Assert.Equal(("Simulated 24", "Drug A", true), (worst.Trial, worst.Treatment, worst.StandsOut));
        Assert.Contains("Simulated 24, Drug A: y =", TextSummary.Write(network, null), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_analysis_of_a_grid_is_the_network_fitted_alone()
    {
        var grid = NetworkAnalysis.RunSensitivity(
            Network,
            Quick,
            "Placebo",
            [Variation.Parse("heterogeneity=half-normal(0.5);log-normal(0,0.01)")],
            null,
            Token
        );
        Assert.Equal(Example.Value.Comparisons, grid.Analyses[0].Network.Comparisons);
        string[] changing =
        [
            .. grid.Analyses[0]
                .Network.Treatments.Zip(grid.Analyses[1].Network.Treatments)
                .Skip(1)
                .Where(pair => pair.First.HazardRatio!.Excludes(1) != pair.Second.HazardRatio!.Excludes(1))
                .Select(pair => pair.First.Name),
        ];
        Assert.Contains("Drug B", changing);
        Assert.Contains($"for {Spelling.List(changing)}.", grid.Conclusion, StringComparison.Ordinal);
        Assert.StartsWith("The conclusion does not change", grid.Conclusions["Drug D"], StringComparison.Ordinal);
    }

    [Fact]
    public void What_a_network_cannot_do_is_refused_with_its_cause()
    {
        Refused(
            () => Run(Read("1,placebo,9,1\n1,aspirin,9,1\n2,asprin,9,1\n2,heparin,9,1")),
            "2 separate parts",
            "'placebo', 'aspirin', in '1'",
            "'asprin', 'heparin', in '2'",
            "differ only slightly"
        );
        Refused(() => Run(Read("1,A,9,1\n1,B,9,1\n2,B,9,1\n2,C,9,1\n3,C,9,1\n3,D,9,1"), Quick with { Exclude = ["2"] }), "separate parts");
        Refused(() => Run(Network, Quick with { Borrow = BorrowingKind.Stratified }), "cannot borrow");
        Refused(() => Run(Network, Quick with { Anchor = Anchor.Control }), "--anchor within");
        Refused(() => Run(Network, null, "Plasebo"), "Did you mean 'Placebo'");
        Refused(() => Run(Network, Quick with { Include = ["Simulated 1"] }, "Drug D"), "none of its arms is left");
        Refused(
            () => Read(string.Join('\n', Enumerable.Range(0, 250).Select(i => Invariant($"{i},A,9,1\n{i},T{i},9,1")))),
            "251 treatments",
            "limit of 250"
        );
        Refused(() => new TrialNetwork([new("1", [new("A", new(9, 1)), new("A", new(9, 2))])]), "several arms of 'A'");
    }

    [Theory]
    [InlineData("Beta blocker", "beta-blocker", true)]
    [InlineData("ACE inhibitor", "ACE inhibitors", true)]
    [InlineData("warfarin", "wafrarin", true)]
    [InlineData("A + B", "B+A", true)]
    [InlineData("citalopram", "escitalopram", false)]
    [InlineData("drug 2.5 mg", "drug 25 mg", false)]
    [InlineData("drug100mg", "drug200mg", false)]
    [InlineData("SSRI", "SNRI", false)]
    [InlineData("Drug A", "Drug B", false)]
    public void Labels_that_differ_only_slightly_are_queried(string one, string other, bool isQueried) =>
        Assert.Equal(
            isQueried,
            new AnalysisPlan(Read($"1,P,9,1\n1,{one},9,1\n2,P,9,1\n2,{other},9,1"), Quick)
                .Intake.Warnings.Codes()
                .Contains("similar-labels")
        );

    [Theory]
    [InlineData("1,B,9,1\n1,C,9,1\n2,C,9,1\n2,placebo,9,1", "placebo")]
    [InlineData("1,B,9,1\n1,C,9,1\n2,C,9,1\n2,A,9,1", "C")]
    public void The_reference_is_the_control_or_else_the_treatment_in_most_trials(string rows, string expected) =>
        Assert.Equal(expected, new AnalysisPlan(Read(rows), Quick).Treatments[0]);

    [Theory]
    [InlineData("study,treatment,n,y\n1,A,90,1\n1,B,40,1\n1,b,40,2\n1,C,70,4")]
    [InlineData("study,t1,r1,n1,t2,r2,n2,t3,r3,n3\n1,C,4,70,A,1,90,B,3,80")]
    [InlineData("study,treat1,event1,n1,treat2,event2,n2\n1,A,1,90,B,3,80\n1,A,1,90,C,4,70\n1,B,3,80,C,4,70")]
    [InlineData("study,treatment,comparator,ai,n1i,ci,n2i\n1,B,A,3,80,1,90\n1,C,A,4,70,1,90\n1,C,B,4,70,3,80")]
    [InlineData("study,treatment,n,y\n1,A,90,1\n1,B,80,3\n1,C,70,4\n1,D,60,NA\n2,A,50,2\n2,B,50,NA")]
    public void Every_layout_counts_each_arm_once(string text) =>
        Assert.Equal(
            ["A 1/90", "B 3/80", "C 4/70"],
            new AnalysisPlan(Table(text).ToNetwork(), Quick)
                .Intake.Network!.Trials.Single()
                .Arms.Select(arm => Invariant($"{arm.Treatment} {arm.Arm.Events}/{arm.Arm.Patients}"))
        );

    [Fact]
    public void Rows_that_may_be_the_same_patients_are_not_pooled()
    {
        Refused(() => Read("1,A,90,1\n1,B,80,3\n1,A,90,2\n1,B,80,5"), "may be the same patients");
        Refused(() => Read("1,A,90,1\n1,B,80,3\n2,A,90,2"), "Line 4", "single-arm");
    }

    private static TrialNetwork Read(string rows) => Table("study,treatment,n,y\n" + rows).ToNetwork();

    private static NetworkResult Run(
        TrialNetwork data,
        AnalysisSettings? settings = null,
        string? reference = null,
        params string[] splits
    ) => NetworkAnalysis.Fit(data, settings ?? Quick, new() { Reference = reference, Splits = splits }, null, Token);
}
