using HazardMeta.IO.Files;

namespace HazardMeta.Tests.Files;

public sealed class OutputFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public void A_later_run_replaces_and_removes_only_what_an_earlier_one_wrote()
    {
        scratch.Write("notes.txt", "mine");
        Commit("old", "a", "b", "edited");
        scratch.Write("edited", "mine too");
        Commit("new", "a");
        Assert.Equal(["a new", "edited mine too", "notes.txt mine"], Contents());
    }

    [Fact]
    public void A_file_that_is_not_ours_is_refused_before_any_work()
    {
        Commit("old", "edited", "input");
        scratch.Write("edited", "mine");
        scratch.Write("other", "mine");
        Refused(
            () => new OutputFolder(scratch.Folder, ["edited", "other", "input"], [scratch["input"]]),
            "has been changed since",
            "did not write",
            "is an input"
        );
        Refused(() => new OutputFolder(scratch["other/below"], [], []), "Cannot write to the folder");
    }

    [Fact]
    public void A_failed_or_cancelled_run_leaves_the_earlier_output_whole()
    {
        Commit("old", "a", "b");
        var folder = new OutputFolder(scratch.Folder, ["a", "b"], []);
        using var stop = new CancellationTokenSource();
        Assert.Throws<IOException>(() =>
            folder.Commit([OutputFile.OfText("a", () => "new"), new("b", _ => throw new IOException("full"))], Token)
        );
        Assert.ThrowsAny<OperationCanceledException>(() =>
            folder.Commit([OutputFile.OfText("a", () => "new"), new("b", _ => stop.Cancel())], stop.Token)
        );
        Assert.Equal(["a old", "b old"], Contents());
        Assert.Empty(Directory.GetDirectories(scratch.Folder));
    }

    [Fact]
    public void Whichever_rename_is_refused_the_folder_stays_all_old_and_the_file_is_named()
    {
        Commit("old", "a", "b", "gone");
        foreach (int refused in Enumerable.Range(1, 6))
        {
            var (renames, name) = (0, "");
            var folder = new OutputFolder(scratch.Folder, ["a", "b", "c"], [])
            {
                Rename = (from, to) =>
                    File.Move(
                        from,
                        ++renames != refused
                            ? to
                            : throw new UnauthorizedAccessException(name = Path.GetDirectoryName(from) == scratch.Folder ? from : to)
                    ),
            };
            string message = Assert
                .Throws<FileInUseException>(() =>
                    folder.Commit([.. "abc".Select(file => OutputFile.OfText($"{file}", () => "new"))], Token)
                )
                .Message;
            Assert.StartsWith($"'{name}' cannot be replaced", message, StringComparison.Ordinal);
            Assert.Equal(["a old", "b old", "gone old"], Contents());
        }

        Commit("new", "a", "c");
        Assert.Equal(["a new", "c new"], Contents());
    }

    [Theory]
    [InlineData(@"C:\Users\me\trials.csv")]
    [InlineData(@"new\trials.csv")]
    public void A_Windows_path_in_double_quotes_gets_advice_that_works(string path)
    {
        Refused(() => SettingsFile.Read(scratch.Write("s.toml", $"seed = 2\ndata = \"{path}\"")), "line 2", $"data = '{path}'");
        Assert.All([$"data = '{path}'", $"data = {HazardMeta.IO.Settings.Toml.Quote(path)}"], line =>
            Assert.EndsWith(path, SettingsFile.Read(scratch.Write("s.toml", line))[0].Values[0], StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_saved_prior_replaces_no_other_kind_of_file() =>
        Refused(
            () =>
            {
                MapPriorJson.Save(MapPriorJson.Read(Fixture("format-1/map-prior.json")), scratch.Write("data.csv", "trial,arm"));
                return null;
            },
            "is not a MAP prior"
        );

    public void Dispose() => scratch.Dispose();

    private void Commit(string text, params string[] names) =>
        new OutputFolder(scratch.Folder, names, []).Commit([.. names.Select(name => OutputFile.OfText(name, () => text))], Token);

    private string[] Contents() =>
        [
            .. new DirectoryInfo(scratch.Folder)
                .GetFiles()
                .Where(file => file.Name[0] != '.')
                .Select(file => $"{file.Name} {File.ReadAllText(file.FullName)}")
                .Order(StringComparer.Ordinal),
        ];
}
