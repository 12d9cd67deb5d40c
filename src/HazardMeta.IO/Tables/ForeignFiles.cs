namespace HazardMeta.IO.Tables;

/// <summary>Knows the files of other programs by their first bytes, so that an error can say how to get a table out of them.</summary>
internal static class ForeignFiles
{
    /// <summary>What the file is and what to do with it; null if it is none that is known.</summary>
    public static string? Describe(byte[] bytes, string name)
    {
        string file = Path.GetFileName(name).Replace('"', '_'),
            extension = Path.GetExtension(name).ToLowerInvariant();
        bool isPacked = StatisticsFile.IsPacked(bytes);
        ReadOnlySpan<byte> start = bytes;
        static string Export(string kind, string program, string line) =>
            $"This is {kind} file, which HazardMeta does not read. In {program}, write it as CSV with: {line}";
        return start switch
        {
            _ when start is [(byte)'R', (byte)'D', (byte)'A', (byte)'2' or (byte)'3', (byte)'\n', ..]
                    || (isPacked && extension is ".rda" or ".rdata") => Export(
                "a text or old R data",
                "R",
                $"write.csv(get(load(\"{file}\")[1]), \"trials.csv\")"
            ),
            _ when extension == ".rds" && (isPacked || start is [(byte)'A' or (byte)'B', (byte)'\n', ..]) => Export(
                "a text or old R data",
                "R",
                $"write.csv(readRDS(\"{file}\"), \"trials.csv\")"
            ),
            _ when start is [>= 104 and <= 112, 1 or 2, 1, ..] => Export("an old Stata", "Stata", "export delimited using trials.csv"),
            [(byte)'$', (byte)'F', (byte)'L', (byte)'2' or (byte)'3', ..] => Export(
                "an SPSS",
                "SPSS",
                "SAVE TRANSLATE /OUTFILE='trials.csv' /TYPE=CSV /FIELDNAMES /CELLS=LABELS."
            ),
            _ when start.StartsWith("**COMPRESSED**"u8) => Export(
                "a SAS CPORT",
                "SAS",
                "proc export data=NAME outfile=\"trials.csv\" dbms=csv; run;"
            ),
            _ when start[..Math.Min(start.Length, 20)].IndexOf("NCT Number"u8) >= 0
                    && start[..Math.Min(start.Length, 40)].IndexOf("Study Title"u8) >= 0 =>
                "This is ClinicalTrials.gov's CSV of a search, which holds no adverse events. Download the same search as JSON, with all fields.",
            _ when start.StartsWith("%PDF-"u8) => "This is a PDF, which HazardMeta does not read. Copy its table into a spreadsheet.",
            _ => isPacked ? "This is a compressed file. Unpack it, and give the table that it holds." : null,
        };
    }
}
