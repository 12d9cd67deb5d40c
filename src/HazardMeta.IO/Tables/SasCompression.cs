namespace HazardMeta.IO.Tables;

/// <summary>Unpacks one row of a compressed sas7bdat file. Both of SAS's schemes are a list of commands, whose kind is in the high half of a byte.</summary>
internal ref struct SasCompression
{
    private readonly Span<byte> row;
    private ReadOnlySpan<byte> packed;
    private int filled;

    private SasCompression(ReadOnlySpan<byte> packed, Span<byte> row)
    {
        this.packed = packed;
        this.row = row;
    }

    /// <summary>COMPRESS=CHAR, which shortens runs of one byte.</summary>
    /// <exception cref="InvalidDataException">The commands do not fill the row exactly.</exception>
    public static ReadOnlySpan<byte> UnpackRuns(ReadOnlySpan<byte> packed, Span<byte> row)
    {
        ReadOnlySpan<byte> usual = "@ \0"u8;
        var state = new SasCompression(packed, row);
        while (!state.packed.IsEmpty)
        {
            var (command, low) = Math.DivRem(state.Next(), 16);
            switch (command)
            {
                case 0 or 1:
                    state.Copy(64 + 4096 * command + 256 * low + state.Next());
                    break;
                case 2:
                    state.Copy(96 + low);
                    break;
                case 4:
                    state.Repeat(18 + 256 * low + state.Next(), state.Next());
                    break;
                case >= 5 and <= 7:
                    state.Repeat(17 + 256 * low + state.Next(), usual[command - 5]);
                    break;
                case >= 8 and <= 11:
                    state.Copy(1 + 16 * (command - 8) + low);
                    break;
                case 12:
                    state.Repeat(3 + low, state.Next());
                    break;
                case >= 13:
                    state.Repeat(2 + low, usual[command - 13]);
                    break;
                default:
                    throw new InvalidDataException();
            }
        }

        return state.filled == row.Length ? row : throw new InvalidDataException();
    }

    /// <summary>COMPRESS=BINARY, which is Ross's scheme: it also refers back to bytes that came before.</summary>
    /// <exception cref="InvalidDataException">The commands do not fill the row exactly.</exception>
    public static ReadOnlySpan<byte> UnpackBinary(ReadOnlySpan<byte> packed, Span<byte> row)
    {
        var state = new SasCompression(packed, row);
        while (!state.packed.IsEmpty)
        {
            // Sixteen bits say which of the next sixteen items are commands. The others are plain bytes.
            int areCommands = 256 * state.Next() + state.Next();
            for (int bit = 0x8000; bit != 0 && !state.packed.IsEmpty; bit >>= 1)
            {
                if ((areCommands & bit) == 0)
                {
                    state.Copy(1);
                }
                else
                {
                    state.RunBinaryCommand();
                }
            }
        }

        return state.filled == row.Length ? row : throw new InvalidDataException();
    }

    private void RunBinaryCommand()
    {
        var (command, low) = Math.DivRem(Next(), 16);
        if (command == 0)
        {
            Repeat(3 + low, Next());
            return;
        }

        int number = low + 16 * Next();
        if (command == 1)
        {
            Repeat(19 + number, Next());
            return;
        }

        int from = filled - 3 - number;
        var target = Claim(command == 2 ? 16 + Next() : command);
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = from >= 0 ? row[from + i] : throw new InvalidDataException();
        }
    }

    private int Next() => Take(1)[0];

    private void Copy(int count) => Take(count).CopyTo(Claim(count));

    private void Repeat(int count, int value) => Claim(count).Fill((byte)value);

    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = SasPages.Part(packed, 0, count);
        packed = packed[count..];
        return taken;
    }

    private Span<byte> Claim(int count)
    {
        filled += count;
        return filled <= row.Length ? row.Slice(filled - count, count) : throw new InvalidDataException();
    }
}
