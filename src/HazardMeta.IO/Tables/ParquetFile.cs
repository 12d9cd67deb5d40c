using HazardMeta.Data;
using Parquet;
using Parquet.Schema;

namespace HazardMeta.IO.Tables;

/// <summary>The table of a Parquet file, which Parquet.Net reads one column of one group of rows at a time.</summary>
internal static class ParquetFile
{
    private static readonly Cell Unusable = new("(other type)")
    {
        Fault = "is in a column that holds neither text, numbers nor dates. Give each figure a plain column.",
    };

    public static bool Is(ReadOnlySpan<byte> start) => start.StartsWith("PAR1"u8) && start is [_, _, _, _, < 0x20, ..];

    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public static Frame Read(InputFile file)
    {
        string[] names = [];
        long rows = 0;
        Use(file, reader =>
        {
            names = [.. reader.Schema.Fields.Select(field => field.Name)];
            rows = reader.RowGroups.Sum(group => group.RowCount >= 0 ? group.RowCount : throw new InvalidDataException());
            FileLimits.CheckPatientRows(rows);
        });
        return new("data", names, rows, (columns, count) => Use(file, reader => Fill(reader, columns, count)));
    }

    private static void Use(InputFile file, Action<ParquetReader> use)
    {
        using var stream = file.Open();
        try
        {
            // The reader holds nothing but the stream.
            use(ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        }
        catch (Exception exception) when (exception is not InputException)
        {
            // The library has no one type for a malformed file.
            throw new InvalidDataException(exception.Message, exception);
        }
    }

    private static void Fill(ParquetReader reader, CodedColumn[] columns, int count)
    {
        for (int group = 0; count > 0; group++)
        {
            using var rows = reader.OpenRowGroupReader(group);
            int taken = (int)Math.Min(count, rows.RowCount);
            foreach (var (field, column) in reader.Schema.Fields.Zip(columns).Where(pair => !pair.Second.IsDropped))
            {
                var add = field is DataField { IsArray: false } plain ? Values(rows, plain, column) : null;
                for (int row = 0; row < taken; row++)
                {
                    (add ?? (_ => column.Add(Unusable)))(row);
                }
            }

            count -= taken;
        }
    }

    // Reads a column, and gives what adds one of its rows; null for a type that is of no use.
    private static Action<int>? Values(ParquetRowGroupReader rows, DataField field, CodedColumn column)
    {
        Action<int>? Numbers<T>(Func<T, double> number, Func<double, Cell> read)
            where T : struct
        {
            if (field.ClrType != typeof(T))
            {
                return null;
            }

            var values = new T?[rows.RowCount];
            if (field.IsNullable)
            {
                rows.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
            }
            else
            {
                var present = new T[rows.RowCount];
                rows.ReadAsync(field, present.AsMemory()).AsTask().GetAwaiter().GetResult();
                values = Array.ConvertAll(present, value => (T?)value);
            }

            return row => column.Add(values[row] is { } value ? number(value) : double.NaN, read);
        }

        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] texts = new string?[rows.RowCount];
            rows.ReadAsync(field, texts.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => column.Add(texts[row]);
        }

        static Cell Date(double days) => StoredValues.Date(days, StoredValues.UnixEpoch);
        return Numbers<double>(value => value, StoredValues.Number)
            ?? Numbers<float>(StoredValues.Widened, StoredValues.Number)
            ?? Numbers<decimal>(value => (double)value, StoredValues.Number)
            ?? Numbers<long>(value => value, StoredValues.Number)
            ?? Numbers<int>(value => value, StoredValues.Number)
            ?? Numbers<short>(value => value, StoredValues.Number)
            ?? Numbers<sbyte>(value => value, StoredValues.Number)
            ?? Numbers<uint>(value => value, StoredValues.Number)
            ?? Numbers<ushort>(value => value, StoredValues.Number)
            ?? Numbers<byte>(value => value, StoredValues.Number)
            ?? Numbers<bool>(value => value ? 1 : 0, StoredValues.Number)
            ?? Numbers<DateTime>(value => (value.Date - DateTime.UnixEpoch).TotalDays, Date);
    }
}
