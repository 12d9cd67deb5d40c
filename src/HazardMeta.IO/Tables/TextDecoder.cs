using System.Text;
using ExcelDataReader;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>Turns bytes into text. Unless the user names an encoding, ExcelDataReader settles on a byte-order mark, UTF-8 or Windows-1252 over the whole file.</summary>
internal static class TextDecoder
{
    private const string NotText = "holds bytes that are not text, so it is damaged or of another kind.";

    static TextDecoder() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text of a stream that can seek. The reader owns the stream.</summary>
    /// <exception cref="InputException">The bytes are not what their byte-order mark says.</exception>
    public static TextReader Open(Stream stream, string? stated)
    {
        try
        {
            return stated is null ? new Lines(stream) : new StreamReader(stream, Named(stated));
        }
        catch (DecoderFallbackException)
        {
            stream.Dispose();
            throw new InputException($"The file {NotText} Save it again as UTF-8 or as an Excel workbook.");
        }
    }

    /// <exception cref="InputException">The bytes are not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes, string? stated)
    {
        // Without a line break after it, the library drops a last byte that could start a letter of UTF-8.
        using var reader = Open(new MemoryStream(stated is null && bytes is [.., >= 0xC0] ? [.. bytes, (byte)'\n'] : [.. bytes]), stated);
        string text = reader.ReadToEnd();
        int damage = stated is null ? text.IndexOf('\0') : text.AsSpan().IndexOfAny('\0', '\uFFFD');
        if (damage >= 0)
        {
            int line = text.AsSpan(0, damage).Count('\n') + 1;
            throw new InputException(Say($"Line {line}: the file {NotText} Check {Flag.Encoding}, or save it again as UTF-8."));
        }

        return text;
    }

    /// <summary>The encoding of this name or code page number.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static Encoding Named(string name)
    {
        var (writing, reading) = (EncoderFallback.ReplacementFallback, new DecoderReplacementFallback("\uFFFD"));
        try
        {
            string page = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(page, CultureInfo.InvariantCulture, out int number) && number > 0
                ? Encoding.GetEncoding(number, writing, reading)
                : Encoding.GetEncoding(name, writing, reading);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"'{name}' is not a known encoding. Give one such as utf-8, gbk, big5, shift_jis, euc-kr, windows-1250, windows-1251 or macintosh, or a code page's number."
            );
        }
    }

    /// <summary>The text of a settings file, a study file or a saved prior.</summary>
    /// <exception cref="InputException">The file is missing, or is not text.</exception>
    public static string ReadFile(string path)
    {
        byte[] bytes = FileLimits.ReadAll(path);
        try
        {
            return Decode(bytes, null);
        }
        catch (InputException)
        {
            throw new InputException($"{path} {NotText} Save it again as UTF-8.");
        }
    }

    // The library decodes only within its CSV reader. Without quotes, and with a separator that no text has, each row of that is a line.
    private sealed class Lines(Stream stream) : TextReader
    {
        private readonly IExcelDataReader rows = ExcelReaderFactory.CreateCsvReader(
            stream,
            new()
            {
                FallbackEncoding = Named("windows-1252"),
                AutodetectSeparators = ['\0'],
                QuoteChar = null,
                TrimWhiteSpace = false,
            }
        );
        private ReadOnlyMemory<char> rest;

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            int filled = 0;
            while (filled < buffer.Length && (!rest.IsEmpty || TryNextLine()))
            {
                int count = Math.Min(rest.Length, buffer.Length - filled);
                rest.Span[..count].CopyTo(buffer[filled..]);
                rest = rest[count..];
                filled += count;
            }

            return filled;
        }

        protected override void Dispose(bool disposing)
        {
            rows.Dispose();
            base.Dispose(disposing);
        }

        private bool TryNextLine()
        {
            if (!rows.Read())
            {
                return false;
            }

            bool hasZeroByte = rows.FieldCount > 1 && rows.GetValue(1) is not null;
            rest = $"{(rows.FieldCount > 0 ? rows.GetValue(0) : "")}{(hasZeroByte ? "\0" : "")}\n".AsMemory();
            return true;
        }
    }
}
