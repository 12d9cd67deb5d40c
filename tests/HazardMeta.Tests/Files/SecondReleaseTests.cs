namespace HazardMeta.Tests.Files;

/// <summary>What release 0.2 stored. The files in Fixtures/release-0.2 are never regenerated.</summary>
public sealed class SecondReleaseTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("fit", "/logHazardRatio")]
    [InlineData("network", "/treatments/Drug A/logHazardRatio")]
    [InlineData("sensitivity", "/analyses/1/logHazardRatio")]
    [InlineData("screen", "/outcomes/0/logHazardRatio")]
    public void Its_settings_give_its_result_again_with_every_key(string command, string effect)
    {
        var stored = JsonLeaves.Of(File.ReadAllText(Fixture($"release-0.2/{command}/result.json")));
        var now = JsonLeaves.Of(
            scratch.Hazmeta(command, "--settings", Fixture($"release-0.2/{command}/settings.toml"), "--format", "json").Succeeded().Output
        );

        Assert.Empty(stored.Keys.Where(key => !key.Contains("/warnings/", StringComparison.Ordinal)).Except(now.Keys));
        Assert.All(stored.Where(leaf => leaf.Key.Contains("/settings/", StringComparison.Ordinal)), leaf =>
            Assert.Equal(leaf.Value, now[leaf.Key])
        );
        Assert.Equal(Number(stored[effect + "/mean"]), Number(now[effect + "/mean"]), 6 * Number(stored[effect + "/mcse"]));
    }

    [Fact]
    public void Its_MAP_prior_opens_whole()
    {
        string path = Fixture("release-0.2/map-prior.json");
        var rewritten = JsonLeaves.Of(MapPriorJson.Write(MapPriorJson.Read(path)));
        Assert.All(JsonLeaves.Of(File.ReadAllText(path)), leaf => Assert.Equal(leaf.Value, rewritten[leaf.Key]));
    }

    [Fact]
    public void Its_study_resumes_from_its_checkpoint()
    {
        Directory.CreateDirectory(scratch["checkpoint"]);
        Array.ForEach(Directory.GetFiles(Fixture("release-0.2/simulate/checkpoint")), file =>
            File.Copy(file, scratch["checkpoint/" + Path.GetFileName(file)])
        );
        var now = JsonLeaves.Of(
            scratch.Hazmeta("simulate", "checkpoint/study.toml", "--scenarios", "2", "--out", ".", "--format", "json").Succeeded().Output
        );

        Assert.Single(Directory.GetFiles(scratch["checkpoint"], "*.log"));
        Assert.All(
            JsonLeaves.Of(File.ReadAllText(Fixture("release-0.2/simulate/result.json"))).Where(leaf => leaf.Key != "/provenance/version"),
            leaf => Assert.Equal(leaf.Value, now[leaf.Key])
        );
    }

    public void Dispose() => scratch.Dispose();
}
