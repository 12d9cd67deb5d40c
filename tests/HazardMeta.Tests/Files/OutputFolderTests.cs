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

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_kill_at_any_rename_leaves_a_whole_folder_or_beside_the_users_files_one_that_does_not_verify(bool hasNotes)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux exchanges two folders.");
        Commit("old", "a", "b", "gone");
        if (hasNotes)
        {
            scratch.Write("notes", "mine");
        }

        string Identity() => scratch.Run("stat", ["--format=%i %a", scratch.Folder]).Succeeded().Output;
        string before = Identity();
        List<(string[] Files, bool Verifies)> seen = [];
        var folder = new OutputFolder(scratch.Folder, ["a", "c"], [])
        {
            Rename = (from, to) =>
            {
                File.Move(from, to);
                seen.Add((Contents(), !FileList.Changes(scratch.Folder).Any()));
            },
        };
        folder.Commit([OutputFile.OfText("a", () => "new"), OutputFile.OfText("c", () => "new")], Token);

        Assert.Equal(5, seen.Count);
        Assert.All(seen, state => Assert.Equal(!hasNotes, state.Verifies));
        Assert.All(seen, state => Assert.True(hasNotes ? state.Files.Contains("notes mine") : state.Files is ["a new", "c new"]));
        Assert.Equal(before, Identity());
        Assert.Empty(FileList.Changes(scratch.Folder));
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
                            : throw new UnauthorizedAccessException(name = Path.GetFileName(char.IsDigit(to[^1]) ? from : to))
                    ),
            };
            string message = Assert
                .Throws<FileInUseException>(() =>
                    folder.Commit([.. "abc".Select(file => OutputFile.OfText($"{file}", () => "new"))], Token)
                )
                .Message;
            Assert.StartsWith($"'{scratch[name]}' cannot be replaced", message, StringComparison.Ordinal);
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
