using HazardMeta.Simulation;

namespace HazardMeta.Tests.Simulation;

public class SimulationTests
{
    private static readonly Study Small = StudyFile.Read("oncology") with { Replicates = 6 };
    private static readonly SimulationOptions Two = new() { Scenarios = [2, 7], Threads = 1 };

    // The paper's coverage, rejection, mean and standard deviation, each from 1,000 replicates.
    [Theory]
    [InlineData("oncology", 9, "CE-vague", 0.715, 0.741, 0.438, 0.245)]
    [InlineData("oncology", 9, "RE-vague", 0.956, 0.575, 0.491, 0.228)]
    [InlineData("rosiglitazone", 6, "RE-MAP", 0.990, 0.475, 0.239, 0.086)]
    public void A_short_run_agrees_with_the_paper(
        string name,
        int scenario,
        string analysis,
        double coverage,
        double rejection,
        double mean,
        double sd
    )
    {
        var study = StudyFile.Read(name);
        var row = Assert.Single(
            Run(
                study with
                {
                    Replicates = 150,
                    Analyses = [study.Analyses.Single(each => each.Name == analysis)],
                },
                new() { Scenarios = [scenario] }
            ).Rows
        );
        double noise = 4 * Math.Sqrt(1 / 150.0 + 1 / 1000.0);
        Assert.Equal(coverage, row.Coverage.Value, noise * Math.Sqrt(coverage * (1 - coverage)));
        Assert.Equal(rejection, row.Rejection.Value, noise * Math.Sqrt(rejection * (1 - rejection)));
        Assert.Equal(mean, row.MeanEstimate.Value, noise * sd);
        Assert.Equal(sd, row.SdEstimate.Value, noise * sd / Math.Sqrt(2));
        Assert.True(row.MedianEss >= 1000);
    }

    [Theory]
    [InlineData(1, false, 2)]
    [InlineData(2, false, 2)]
    [InlineData(2, true, 4)]
    public void Generated_patients_have_the_stated_hazards(double shape, bool shiftsScale, double ratio)
    {
        ArmDesign arm = new(400_000, 18);
        var truth = new Truth(new(0.3), new(0), new(0.4, Shape: 2), 0.25, 0) { EffectShiftsScale = shiftsScale };
        var study = new Study("", [new(arm, arm)], truth, [new(Math.Log(2), 0, shape)], []) { TimeUnit = TimeUnit.Months };
        Trial leaving = study.Generate(1, 1).Trials[0],
            staying = (study with { Truth = truth with { TreatmentDropout = new(0) } }).Generate(1, 1).Trials[0];
        static double Cumulative(int? count) => -Math.Log(1 - count!.Value / 400_000.0);
        Assert.Equal(1, Cumulative(staying.Control.Events) / Math.Pow(0.3 * 1.5, shape), 0.02);
        Assert.Equal(1, Cumulative(staying.Treatment.Events) / Cumulative(staying.Control.Events) / ratio, 0.02);
        Assert.Equal(0.25, (double)staying.Control.FatalEvents! / staying.Control.Events!.Value, 0.01);
        Assert.Equal(staying.Control.FatalEvents, staying.Control.Leavers);
        Assert.Equal(0.6 * 0.6, Cumulative(leaving.Treatment.Leavers), 0.005);
    }

    [Fact]
    public void The_figures_and_their_errors_follow_from_the_replicates()
    {
        var fits = new List<ReplicateFit>();
        var row = Run(
            Small with
            {
                Replicates = 20,
            },
            new() { Scenarios = [9], OnFinished = replicate => fits.Add(replicate.Fits[0]) }
        ).Rows[0];
        double covered = fits.Count(fit => fit.Lower < 0.5 && fit.Upper > 0.5) / 20.0,
            sd = MathNet.Numerics.Statistics.Statistics.StandardDeviation(fits.Select(fit => fit.Mean));
        Assert.Equal(
            [
                covered,
                Math.Sqrt(covered * (1 - covered) / 20),
                fits.Count(fit => fit.Lower > 0 || fit.Upper < 0) / 20.0,
                fits.Average(fit => fit.Mean) - 0.5,
                sd / Math.Sqrt(20),
                sd,
                fits.Average(fit => fit.Upper - fit.Lower),
            ],
            [
                row.Coverage.Value,
                row.Coverage.Error,
                row.Rejection.Value,
                row.Bias.Value,
                row.Bias.Error,
                row.SdEstimate.Value,
                row.Width.Value,
            ],
            (a, b) => Math.Abs(a - b) < 1e-10
        );
    }

    [Fact]
    public void Threads_shards_and_order_do_not_change_a_digit()
    {
        var finished = new List<Replicate>();
        foreach (int shard in (int[])[3, 1, 2])
        {
            Run(Small, Two with { Shard = shard, Shards = 3, Threads = 2, OnFinished = finished.Add });
        }

        Assert.Equal(12, finished.Count);
        var whole = Run(Small, Two);
        Assert.Equal(
            whole.Rows,
            Run(Small, Two with { Finished = [.. finished, .. finished], OnFinished = _ => Assert.Fail("A replicate was run again.") }).Rows
        );
        Assert.Equal(whole.Rows.Skip(2), Run(Small, Two with { Scenarios = [7] }).Rows);
    }

    [Fact]
    public void A_checkpoint_cut_at_any_byte_keeps_exactly_its_whole_records()
    {
        using var scratch = new Scratch();
        using (var first = new Checkpoint(scratch.Folder, Small))
        {
            Run(Small with { Replicates = 1 }, Two with { OnFinished = first.Append });
        }

        string part = Directory.GetFiles(scratch["checkpoint"], "*.log").Single();
        byte[] bytes = File.ReadAllBytes(part);
        using var checkpoint = new Checkpoint(scratch.Folder, Small);
        for (int length = 0; length < bytes.Length; length++)
        {
            File.WriteAllBytes(part, bytes[..length]);
            Assert.Equal(Math.Max(0, bytes[..length].Count(letter => letter == '\n') - 1), checkpoint.Read().Count());
        }

        // One record is torn, and a digit of the other is changed.
        bytes[30] ^= 1;
        File.WriteAllBytes(part, bytes[..^5]);
        Assert.Empty(checkpoint.Read());
        Assert.Equal(
            Run(Small, Two).Rows,
            Run(Small, Two with { Finished = checkpoint.Read(), OnFinished = checkpoint.Append, Threads = 2 }).Rows
        );
        Assert.Equal(Enumerable.Range(1, 6), checkpoint.ReadInOrder([7]).Select(replicate => replicate.Number));
    }

    [Fact]
    public void A_folder_of_another_study_or_seed_is_refused()
    {
        using var scratch = new Scratch();
        new Checkpoint(scratch.Folder, Small).Dispose();
        Refused(() => new Checkpoint(scratch.Folder, Small with { Seed = 2 }), "another seed (1)");
        Refused(() => new Checkpoint(scratch.Folder, Small with { Truth = Small.Truth with { ControlFatal = 0.5 } }), "another study");
    }

    [Fact]
    public void A_study_like_the_data_has_their_arms_and_hazards_and_survives_its_file()
    {
        var fit = Fit(
            Historical.Edit(arm => arm with { FatalEvents = null }),
            Quick with
            {
                MapPrior = MapPriorJson.Read(Fixture("format-1/map-prior.json")),
            }
        );
        var study = Simulator.StudyLike(fit);
        Assert.Equal(
            new ArmDesign(300, 26) { ReportsFatal = false },
            study.Trials[0].Treatment with
            {
                EventHazard = null,
                DropoutHazard = null,
            }
        );
        Assert.Equal(["random", "common", "within"], study.Analyses.Select(analysis => analysis.Name));
        Assert.Equal(
            fit.Data.Events,
            Enumerable.Range(1, 50).Average(replicate => study.Generate(3, replicate).Events),
            0.15 * fit.Data.Events
        );
        Assert.Equal(StudyFile.Write(study), StudyFile.Write(StudyFile.Parse(StudyFile.Write(study), "copy")));
    }

    [Fact]
    public void A_study_like_trials_whose_allocation_follows_their_risk_shows_the_bias()
    {
        var study = Simulator.StudyLike(Fit(Case("unequal-allocation"), Quick));
        Assert.True(study.Trials[0].Control.EventHazard > 3 * study.Trials[^1].Control.EventHazard);
        var rows = Simulator
            .Run(
                study with
                {
                    Replicates = 40,
                    Analyses = [study.Analyses.Single(analysis => analysis.Name == "paper"), study.Analyses[0]],
                },
                new() { Scenarios = [1] },
                null,
                Token
            )
            .Rows;
        Assert.True(rows[0].Bias.Value > 4 * rows[0].Bias.Error, rows[0].ToString());
        Assert.Equal(0, rows[1].Bias.Value, 3.5 * rows[1].Bias.Error);
    }

    [Fact]
    public void A_bad_study_file_has_all_its_problems_listed()
    {
        string text = Examples
            .Text("oncology.toml")
            .Replace("spread = 1.2", "sperad = 1.2", StringComparison.Ordinal)
            .Replace("n = 370", "n = \"370\"", StringComparison.Ordinal)
            .Replace("model = \"common\"", "modle = \"common\"", StringComparison.Ordinal);
        Refused(
            () => StudyFile.Parse(text, "s.toml"),
            "Did you mean 'spread'",
            "trials 1, control: n must be a whole number",
            "Did you mean 'model'"
        );
        Refused(
            () => Run(Small with { Analyses = [new("MAP", new() { Borrow = BorrowingKind.NonStratified })] }, Two),
            "Analysis 'MAP'",
            "no historical arms"
        );
        Refused(() => Run(Small, new() { Scenarios = [11] }), "no scenario 11");
    }

    private static SimulationResult Run(Study study, SimulationOptions options) => Simulator.Run(study, options, null, Token);
}
