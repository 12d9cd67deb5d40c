namespace HazardMeta.Tests.Files;

/// <summary>What release 0.3 stored. The files in Fixtures/release-0.3 are never regenerated.</summary>
public sealed class ThirdReleaseTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void Its_review_runs_again_with_every_key_and_setting()
    {
        var stored = JsonLeaves.Of(File.ReadAllText(Fixture("release-0.3/review/result.json")));
        var now = JsonLeaves.Of(
            scratch.Hazmeta("review", Fixture("release-0.3/review/review.toml"), "--format", "json").Succeeded().Output
        );

        Assert.Empty(stored.Keys.Where(key => !key.Contains("/warnings/", StringComparison.Ordinal)).Except(now.Keys));
        Assert.All(
            stored.Where(leaf => leaf.Key.Contains("/settings/", StringComparison.Ordinal)),
            leaf => Assert.Equal(leaf.Value, now[leaf.Key])
        );
    }

    [Fact]
    public void Its_review_is_verified() => scratch.Hazmeta("verify", Fixture("release-0.3/review")).Succeeded();

    [Fact]
    public void Its_MAP_prior_opens_whole()
    {
        string path = Fixture("release-0.3/map-prior.json");
        var rewritten = JsonLeaves.Of(MapPriorJson.Write(MapPriorJson.Read(path)));
        Assert.All(JsonLeaves.Of(File.ReadAllText(path)), leaf => Assert.Equal(leaf.Value, rewritten[leaf.Key]));
    }

    public void Dispose() => scratch.Dispose();
}
