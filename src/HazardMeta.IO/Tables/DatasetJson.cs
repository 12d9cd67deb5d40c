using System.Text;
using System.Text.Json;
using HazardMeta.Data;

namespace HazardMeta.IO.Tables;

/// <summary>
/// The table of a file in CDISC's Dataset-JSON 1.1. Its rows are arrays: within the member "rows", or else one a line after the
/// object that describes them. The file is read a piece at a time.
/// </summary>
internal sealed class DatasetJson
{
    private const int LongestPiece = 1 << 26;

    private readonly Dictionary<string, JsonElement> members = [];

    // Where each value of the present row lies in the buffer.
    private readonly List<Range> values = [];
    private Func<ReadOnlySpan<byte>, Cell>[] readers = [];
    private CodedColumn[]? columns;
    private long rows;

    public static bool IsJson(ReadOnlySpan<byte> start) =>
        string.Concat(Encoding.UTF8.GetString(start).Where(letter => !char.IsWhiteSpace(letter) && letter != '\uFEFF'))
            is ['{', '"' or '}', ..]
                or ['[', '{' or '[' or ']', ..];

    /// <exception cref="InputException">It is JSON of another kind.</exception>
    /// <exception cref="JsonException">It is damaged.</exception>
    public static Frame Read(Func<Stream> open)
    {
        var file = new DatasetJson();
        file.Scan(open, () => Array.TrueForAll(["columns", "records", "name"], file.members.ContainsKey));
        if (file.members.GetValueOrDefault("columns") is not { ValueKind: JsonValueKind.Array } described
            || file.members.GetValueOrDefault("records") is not { ValueKind: JsonValueKind.Number } stated
            || !stated.TryGetInt64(out long records)
            || records < 0)
        {
            throw NotDatasetJson();
        }

        JsonElement[] layout = [.. described.EnumerateArray()];
        void Fill(CodedColumn[] columns, int count)
        {
            var pass = new DatasetJson { columns = columns, readers = Array.ConvertAll(layout, Reader) };
            pass.Scan(open, () => count < records ? pass.rows == count : pass.rows > count);
            if (pass.rows != count)
            {
                throw new InvalidDataException();
            }
        }

        string name = file.members.GetValueOrDefault("name") is { ValueKind: JsonValueKind.String } own ? Text(own) : "data";
        return new(name, Array.ConvertAll(layout, column => Text(column, "name")), records, Fill);
    }

    private static InputException NotDatasetJson() =>
        new("This JSON is neither Dataset-JSON 1.1 nor a download of registry records. Write its table as Dataset-JSON 1.1 or as CSV.");

    private static string Text(JsonElement column, string member) =>
        column.ValueKind == JsonValueKind.Object && column.TryGetProperty(member, out var text) ? Text(text) : "";

    private static string Text(JsonElement text) =>
        Value(System.Runtime.InteropServices.JsonMarshal.GetRawUtf8Value(text), StoredValues.Number).Text;

    // A decimal is a number in quotes. A date is usually text, but may be SAS's number under its format.
    private static Func<ReadOnlySpan<byte>, Cell> Reader(JsonElement column)
    {
        var formatted = StoredValues.SasNumber(Text(column, "displayFormat"));
        bool isDecimal = Text(column, "dataType") == "decimal";
        return raw =>
            Value(raw, formatted) is var cell && isDecimal && double.TryParse(cell.Text, CultureInfo.InvariantCulture, out double number)
                ? StoredValues.Number(number)
                : cell;
    }

    private static Cell Value(ReadOnlySpan<byte> raw, Func<double, Cell> formatted)
    {
        var reader = new Utf8JsonReader(raw);
        reader.Read();
        try
        {
            return reader.TokenType switch
            {
                JsonTokenType.String => Cell.Of(reader.GetString()),
                JsonTokenType.Number => formatted(reader.GetDouble()),
                JsonTokenType.True => new("TRUE"),
                JsonTokenType.False => new("FALSE"),
                JsonTokenType.Null => Cell.Empty,
                _ => throw new InvalidDataException(),
            };
        }
        catch (Exception exception) when (exception is InvalidOperationException or FormatException)
        {
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    private void Scan(Func<Stream> open, Func<bool> isDone)
    {
        using var stream = open();
        byte[] buffer = new byte[1 << 18];
        var state = new JsonReaderState(new() { AllowMultipleValues = true });
        int length = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        int start = buffer is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        for (long unpacked = length; ; FileLimits.CheckUnpacked(unpacked, FileLimits.StreamedBytes))
        {
            var piece = buffer.AsSpan(start..length);
            var reader = new Utf8JsonReader(piece, isFinalBlock: length < buffer.Length, state);

            // A step that runs out of bytes is taken again once there are more.
            for (var ahead = reader; !isDone() && TryStep(ref ahead, piece);)
            {
                reader = ahead;
            }

            if (isDone() || reader.IsFinalBlock)
            {
                return;
            }

            state = reader.CurrentState;
            var rest = piece[(int)reader.BytesConsumed..];
            if (reader.BytesConsumed == 0)
            {
                buffer = buffer.Length < LongestPiece ? new byte[2 * buffer.Length] : throw NotDatasetJson();
            }

            rest.CopyTo(buffer);
            int added = stream.ReadAtLeast(buffer.AsSpan(rest.Length), buffer.Length - rest.Length, throwOnEndOfStream: false);
            (start, length, unpacked) = (0, rest.Length + added, unpacked + added);
        }
    }

    // One step is a row, a member other than the rows, or a bracket.
    private bool TryStep(ref Utf8JsonReader reader, ReadOnlySpan<byte> piece)
    {
        if (!reader.Read())
        {
            return false;
        }

        if (reader.TokenType == JsonTokenType.StartArray && reader.CurrentDepth != 1)
        {
            return members.Count > 0 || reader.CurrentDepth > 0 ? TryRow(ref reader, piece) : throw NotDatasetJson();
        }

        if (reader.TokenType != JsonTokenType.PropertyName || reader.ValueTextEquals("rows"u8))
        {
            return true;
        }

        string name = Encoding.UTF8.GetString(reader.ValueSpan);
        if (name == "clinicalData")
        {
            throw new InputException("This is Dataset-JSON 1.0, which HazardMeta does not read. Write it as version 1.1, or as CSV.");
        }

        if (!JsonElement.TryParseValue(ref reader, out var value))
        {
            return false;
        }

        members[name] = value.Value;
        return members.Count < 1000 ? true : throw NotDatasetJson();
    }

    private bool TryRow(ref Utf8JsonReader reader, ReadOnlySpan<byte> piece)
    {
        if (columns is null)
        {
            return reader.TrySkip();
        }

        values.Clear();
        while (reader.Read())
        {
            if (reader.TokenType == JsonTokenType.EndArray && values.Count == columns.Length)
            {
                for (int i = 0; i < columns.Length; i++)
                {
                    columns[i].Add(piece[values[i]], readers[i]);
                }

                rows++;
                return true;
            }

            if (
                values.Count == columns.Length
                || reader.TokenType is JsonTokenType.StartArray or JsonTokenType.StartObject or JsonTokenType.EndArray
            )
            {
                throw new InvalidDataException();
            }

            values.Add((int)reader.TokenStartIndex..(int)reader.BytesConsumed);
        }

        return false;
    }
}
