using HazardMeta.IO.Files;
using HazardMeta.Reports;

namespace HazardMeta.Tests.Tool;

/// <summary>What a signal, a kill or a broken standard error leaves behind.</summary>
public sealed class InterruptTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("fit - --out report")]
    [InlineData("check -")]
    [InlineData("import - --treatment drug --save table.csv")]
    [InlineData("simulate --like -")]
    [InlineData("open - --no-browser --port 0")]
    public void A_signal_ends_a_command_that_is_still_reading(string command)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs POSIX signals.");
        using var process = scratch.Start("dotnet", [Scratch.Tool, .. command.Split(' ')]);

        // This is more than a pipe holds, so the tool is reading once it is written. The input never ends.
        process.StandardInput.Write(new string(' ', 1 << 20));
        scratch.Run("sh", ["-c", Invariant($"kill -TERM {process.Id}")]).Succeeded();
        Scratch.Await(() => process.HasExited, "the tool stops");

        Assert.Equal(1, process.ExitCode);
        Assert.Contains("Interrupted", process.StandardError.ReadToEnd(), StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Theory]
    [InlineData("fit missing.csv")]
    [InlineData("fit --example oncology --format json")]
    public void An_unwritable_standard_error_gives_exit_code_1(string command)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "It needs /dev/full.");
        Assert.Equal(1, scratch.Run("sh", ["-c", "exec dotnet \"$@\" 2>/dev/full", "sh", Scratch.Tool, .. command.Split(' ')]).ExitCode);
    }

    [Fact]
    public void The_next_run_removes_what_a_killed_one_left_and_nothing_else()
    {
        using var ended = scratch.Start("dotnet", "--version");
        ended.WaitForExit();
        string[] kept = [Leftovers.NewName(), ".hazmeta-mine.tmp", $".hazmeta-{Guid.NewGuid():N}.tmp"];
        string old = scratch.Write($".hazmeta-{Guid.NewGuid():N}.tmp", ""),
            killed = Directory.CreateDirectory(scratch[Leftovers.NameFor(ended.Id)]).FullName;
        File.WriteAllText(Path.Combine(killed, "0"), "half a figure");
        Array.ForEach(kept, name => scratch.Write(name, ""));
        Array.ForEach([old, scratch[kept[0]], scratch[kept[1]]], path => File.SetLastWriteTimeUtc(path, DateTime.UtcNow.AddDays(-2)));

        _ = new Report(scratch.Folder, new());
        Assert.Equal(kept.Order(), Directory.GetFileSystemEntries(scratch.Folder).Select(Path.GetFileName).Order());
    }

    public void Dispose() => scratch.Dispose();
}
