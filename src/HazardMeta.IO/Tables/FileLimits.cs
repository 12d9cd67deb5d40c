using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>The largest inputs that are read.</summary>
internal static class FileLimits
{
    public const int Bytes = 100_000_000;
    public const long UnpackedBytes = 500_000_000;
    public const int Rows = 500_000;
    public const long Cells = 20_000_000;
    public const int Columns = 16_384;

    /// <summary>What a compressed file of patients may unpack to. It is never held whole.</summary>
    public const long StreamedBytes = 4_000_000_000;

    /// <summary>The rows of one file of patients. Such a file may be of any size.</summary>
    public const int PatientRows = 20_000_000;

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] ReadAll(string path)
    {
        try
        {
            // Excel keeps an open workbook locked for writing.
            using var stream = Directory.Exists(path)
                ? throw new InputException(Problem.OfFile($"'{path}' is a folder. Give the path of a file."))
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return ReadAll(stream, path);
        }
        catch (Exception exception) when (exception is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(Problem.OfFile($"The file '{path}' does not exist. Check its name and folder."));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new InputException(Problem.OfFile($"The file '{path}' cannot be read: {exception.Message}"));
        }
    }

    public static byte[] ReadAll(Stream stream, string name)
    {
        using var copy = new MemoryStream();
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0;)
        {
            CheckBytes(stream.CanSeek ? stream.Length : copy.Length + read, name);
            copy.Write(buffer, 0, read);
        }

        return copy.ToArray();
    }

    public static void CheckBytes(long bytes, string name)
    {
        if (bytes > Bytes)
        {
            throw new InputException(
                Invariant(
                    $"{name} is larger than the limit of {Bytes / 1_000_000} MB. Only a file of patients may be larger, given by its path."
                )
            );
        }
    }

    public static void CheckPatientRows(long rows)
    {
        if (rows > PatientRows)
        {
            throw new InputException(
                Invariant($"The file is above the limit of {PatientRows:N0} rows. Give each study a file of its own.")
            );
        }
    }

    public static void CheckSize(int rows, int columns, long cells)
    {
        if (rows > Rows || columns > Columns || cells > Cells)
        {
            throw new InputException(
                Invariant(
                    $"The table is above the limit of {Rows:N0} rows, {Columns:N0} columns or {Cells:N0} cells. Copy the rows and columns that matter into a file of their own. Only a file of patients may be larger."
                )
            );
        }
    }

    public static void CheckUnpacked(double bytes, long limit)
    {
        if (bytes > limit)
        {
            throw new InputException(
                Invariant(
                    $"The file unpacks to more than the limit of {limit / 1_000_000:N0} MB. Copy the table into a file of its own."
                )
            );
        }
    }
}
