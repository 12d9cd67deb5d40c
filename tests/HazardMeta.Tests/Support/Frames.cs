using HazardMeta.IO.Tables;

namespace HazardMeta.Tests.Support;

/// <summary>Reads the files of statistics programs as cells.</summary>
internal static class Frames
{
    public static List<Row> Rows(byte[] file) => Assert.Single(Open(file)!.Sheets).Rows;

    /// <summary>Each row of a file's only table, with bars between its cells.</summary>
    public static string[] Lines(byte[] file) => [.. Rows(file).Select(row => string.Join('|', row.Cells.Select(cell => cell.Text)))];

    /// <summary>Cuts a file short and overwrites some of its bytes, in seeded ways. It may then read or be refused, but not crash.</summary>
    public static void AssertDamageIsOnlyRefused(byte[] file, int rounds = 300)
    {
        var random = new Random(1);

        // Much of a small file is padding, where damage shows nothing.
        int[] used = [.. Enumerable.Range(0, file.Length).Where(place => file[place] != 0)];
        for (int round = 0; round < rounds; round++)
        {
            byte[] damaged = [.. file];
            for (int hit = 0; hit <= round % 3; hit++)
            {
                int place = Math.Min(file.Length - 1, used[random.Next(used.Length)] + random.Next(4));
                damaged[place] = (byte)(round % 2 == 0 ? random.Next(256) : 0x7F + 0x80 * random.Next(2));
            }

            var thrown = Record.Exception(() => Open(round % 10 == 0 ? damaged[..random.Next(damaged.Length)] : damaged));
            Assert.True(thrown is null or InputException, Invariant($"Round {round}: {thrown}"));
        }
    }

    private static Source? Open(byte[] file) => StatisticsFile.Open(InputFile.Of(file, "file"), new(), startOnly: false);
}
