using System.Text.Json;
using HazardMeta.IO.Results;
using HazardMeta.Simulation;

namespace HazardMeta.Tests.Files;

/// <summary>What users have stored must open in every later release. The files in Fixtures/format-1 are never regenerated.</summary>
public class StoredFormatTests
{
    [Fact]
    public void A_settings_file_of_format_1_opens_whole()
    {
        var settings = RunSettings.From(SettingsFile.Read(Fixture("format-1/settings.toml")));
        Assert.Equal(
            ("historical", EffectModel.Common, BorrowingKind.Stratified, 0.8, 1000, 7L),
            (
                settings.Example,
                settings.Analysis.Model,
                settings.Analysis.Borrow,
                settings.Analysis.MapWeight,
                settings.Analysis.Draws,
                settings.Analysis.Seed
            )
        );
        Assert.Equal(Prior.Cauchy(0, 0.37), settings.Analysis.Priors["effect"]);
        Assert.Equal(["Simulated 1"], settings.Analysis.Exclude);
        Assert.Equal(12, settings.Analysis.MapPrior!.HistoricalArms);
    }

    [Fact]
    public void A_MAP_prior_of_format_1_opens_whole()
    {
        string path = Fixture("format-1/map-prior.json");
        var (stored, rewritten) = (JsonLeaves.Of(File.ReadAllText(path)), JsonLeaves.Of(MapPriorJson.Write(MapPriorJson.Read(path))));
        Assert.All(stored.Where(leaf => leaf.Key is not ("/patientYears" or "/formatVersion")), leaf =>
            Assert.Equal(leaf.Value, rewritten[leaf.Key])
        );
    }

    [Fact]
    public void A_result_still_has_every_key_of_format_1()
    {
        var settings = RunSettings.From(SettingsFile.Read(Fixture("format-1/settings.toml")));
        var now = JsonLeaves.Of(ResultJson.Write(Fit(Historical, settings.Analysis)));
        Assert.Empty(
            JsonLeaves
                .Of(File.ReadAllText(Fixture("format-1/result.json")))
                .Keys.Where(key => !key.StartsWith("/warnings/", StringComparison.Ordinal))
                .Except(now.Keys)
        );
    }

    [Fact]
    public void The_settings_of_format_1_rerun_the_model_that_they_name()
    {
        var settings = RunSettings.From(SettingsFile.Read(Fixture("format-1/settings.toml"))).Analysis;
        var stored = JsonDocument.Parse(File.ReadAllText(Fixture("format-1/result.json"))).RootElement.GetProperty("logHazardRatio");
        Assert.Equal(
            stored.GetProperty("mean").GetDouble(),
            Fit(Historical, settings).LogHazardRatio.Mean,
            6 * stored.GetProperty("mcse").GetDouble()
        );

        // Such a file always states its anchor, so a covariate does not move it to the within-trial model.
        var regression = settings with { Borrow = BorrowingKind.None, MapPrior = null, Covariates = ["weeks"] };
        Assert.Equal(Anchor.Control, Fit(Historical, regression).Settings.Anchor);
    }

    [Fact]
    public void A_checkpoint_of_format_1_resumes_without_running_anything_again()
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch["checkpoint"]);
        Array.ForEach(Directory.GetFiles(Fixture("format-1/checkpoint")), file =>
            File.Copy(file, scratch["checkpoint/" + Path.GetFileName(file)])
        );
        var study = StudyFile.Read("oncology") with { Replicates = 3 };
        using var checkpoint = new Checkpoint(scratch.Folder, study);
        var rows = Simulator
            .Run(
                study,
                new()
                {
                    Scenarios = [6],
                    Finished = checkpoint.Read(),
                    OnFinished = _ => Assert.Fail("A replicate was run again."),
                },
                null,
                Token
            )
            .Rows;
        double stored = File.ReadLines(Directory.GetFiles(scratch["checkpoint"], "*.log")[0])
            .Skip(1)
            .Average(line => Number(line.Split(',')[2]));
        Assert.Equal(stored, rows[0].MeanEstimate.Value, 1e-10);
    }

    [Fact]
    public void A_later_format_or_a_damaged_file_is_refused()
    {
        using var scratch = new Scratch();
        string prior = File.ReadAllText(Fixture("format-1/map-prior.json"));
        Refused(() => SettingsFile.Read(scratch.Write("a.toml", "format-version = 2")), "Update HazardMeta");
        Refused(() => SettingsFile.Read(scratch.Write("b.toml", "seed = 1\nmodel = common")), "not valid TOML", "line 2");
        Refused(
            () =>
                MapPriorJson.Read(
                    scratch.Write("c.json", prior.Replace("\"formatVersion\": 1", "\"formatVersion\": 3", StringComparison.Ordinal))
                ),
            "Update HazardMeta"
        );
        Refused(() => MapPriorJson.Read(scratch.Write("d.json", prior[..500])), "not valid JSON");
        Refused(() => MapPriorJson.Read(scratch.Write("e.json", "[1]")), "cannot be read as a MAP prior");
    }

    [Fact]
    public void Settings_take_dotted_priors_and_lists_and_suggest_the_nearest_key()
    {
        using var scratch = new Scratch();
        var file = SettingsFile.Read(
            scratch.Write("s.toml", "exclude = [1, \"B\"]\nlevel = 0.9\n[prior]\nevent.sd = \"half-normal(1)\"\neffect = \"normal(0,1)\"")
        );
        var settings = RunSettings.From([.. file, new("prior", ["effect=normal(0,2)"]), new("level", ["0.8"])]);
        Assert.Equal(
            (0.8, Prior.Normal(0, 2), Prior.HalfNormal(1)),
            (settings.Analysis.Level, settings.Analysis.Priors["effect"], settings.Analysis.Priors["event.sd"])
        );
        Assert.Equal(["1", "B"], settings.Analysis.Exclude);
        Refused(
            () => RunSettings.From(SettingsFile.Read(scratch.Write("t.toml", "map_weight = 1\nanchor = \"left\""))),
            "Did you mean 'map-weight'",
            "control, treatment, symmetric"
        );

        settings = settings with { Analysis = settings.Analysis with { Include = ["a \"quoted\\\" = name\n"] } };
        Assert.Equal(
            settings.Analysis.Include,
            RunSettings.From(SettingsFile.Read(scratch.Write("u.toml", SettingsFile.Write(settings, scratch.Folder)))).Analysis.Include
        );
    }
}
