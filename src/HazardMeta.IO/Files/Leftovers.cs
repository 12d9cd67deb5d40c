using System.Diagnostics;
using System.Text;
using HazardMeta.IO.Tables;

namespace HazardMeta.IO.Files;

/// <summary>Names temporary files and folders after the process that makes them, so that a later run can remove those of one that was killed.</summary>
internal static class Leftovers
{
    private const string Prefix = ".hazmeta-",
        Suffix = ".tmp";

    // Whether the maker lives cannot be told of another machine's, or of a name without one.
    private static readonly TimeSpan LongestUse = TimeSpan.FromDays(1);
    private static readonly string Machine = Sha256.Of(Encoding.UTF8.GetBytes(Environment.MachineName))[..8];

    public static string NewName() => NameFor(Environment.ProcessId);

    public static string NameFor(int process) => Invariant($"{Prefix}{Machine}-{process}-{Guid.NewGuid():N}{Suffix}");

    public static void Remove(string folder)
    {
        foreach (var entry in new DirectoryInfo(folder).EnumerateFileSystemInfos($"{Prefix}*{Suffix}").Where(IsAbandoned))
        {
            try
            {
                if (entry is DirectoryInfo staging)
                {
                    staging.Delete(recursive: true);
                }
                else
                {
                    entry.Delete();
                }
            }
            catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
            {
                // It is another user's, or another run has just removed it.
            }
        }
    }

    private static bool IsAbandoned(FileSystemInfo entry) =>
        entry.Name[Prefix.Length..^Suffix.Length].Split('-') is var parts
        && Guid.TryParseExact(parts[^1], "N", out _)
        && (
            parts is [var machine, var number, _]
            && machine == Machine
            && int.TryParse(number, CultureInfo.InvariantCulture, out int process)
                ? !IsRunning(process)
                : DateTime.UtcNow - entry.LastWriteTimeUtc > LongestUse
        );

    private static bool IsRunning(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
