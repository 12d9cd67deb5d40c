using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace HazardMeta.IO.Tables;

/// <summary>SHA-256 (FIPS 180-4), for checksums. On Linux the framework's needs OpenSSL, and a download must run with nothing installed.</summary>
internal sealed class Sha256
{
    private static readonly int[] Primes =
    [
        .. Enumerable.Range(2, 310).Where(n => Enumerable.Range(2, n - 2).All(divisor => n % divisor != 0)),
    ];
    private static readonly uint[] Rounds = Array.ConvertAll(Primes, prime => Fraction(Math.Cbrt(prime)));

    private readonly uint[] state = Array.ConvertAll(Primes[..8], prime => Fraction(Math.Sqrt(prime)));
    private readonly byte[] block = new byte[64];
    private long length;

    /// <summary>The checksum in hexadecimal.</summary>
    public static string Of(byte[] bytes) => Convert.ToHexStringLower(new Sha256().Add(bytes).Finish());

    /// <summary>The checksum of several files, from their own.</summary>
    public static string OfAll(IEnumerable<string> checksums) => Of(System.Text.Encoding.ASCII.GetBytes(string.Join(' ', checksums)));

    public Sha256 Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int used = (int)(length % 64),
                count = Math.Min(64 - used, bytes.Length);
            bytes[..count].CopyTo(block.AsSpan(used));
            bytes = bytes[count..];
            if ((length += count) % 64 == 0)
            {
                Compress();
            }
        }

        return this;
    }

    /// <summary>Adds the rest of a stream.</summary>
    public Sha256 Add(Stream stream)
    {
        var buffer = new byte[1 << 16];
        for (int read; (read = stream.Read(buffer)) > 0; Add(buffer.AsSpan(0, read))) { }
        return this;
    }

    public byte[] Finish()
    {
        byte[] padding = [0x80, .. new byte[8 + ((55 - length) & 63)]],
            digest = new byte[32];
        BinaryPrimitives.WriteInt64BigEndian(padding.AsSpan(^8), 8 * length);
        Add(padding);
        for (int i = 0; i < state.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(digest.AsSpan(4 * i), state[i]);
        }

        return digest;
    }

    private static uint Fraction(double root) => (uint)((root - Math.Floor(root)) * 4294967296.0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Mix(uint x, int first, int second) => BitOperations.RotateRight(x, first) ^ BitOperations.RotateRight(x, second);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compress()
    {
        Span<uint> w = stackalloc uint[64];
        var (a, b, c, d, e, f, g, h) = (state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]);
        for (int t = 0; t < 64; t++)
        {
            w[t] =
                t < 16
                    ? BinaryPrimitives.ReadUInt32BigEndian(block.AsSpan(4 * t))
                    : w[t - 16] + (Mix(w[t - 15], 7, 18) ^ (w[t - 15] >> 3)) + w[t - 7] + (Mix(w[t - 2], 17, 19) ^ (w[t - 2] >> 10));
            uint first = h + (Mix(e, 6, 11) ^ BitOperations.RotateRight(e, 25)) + ((e & f) ^ (~e & g)) + Rounds[t] + w[t],
                second = (Mix(a, 2, 13) ^ BitOperations.RotateRight(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
            (h, g, f, e, d, c, b, a) = (g, f, e, d + first, c, b, a, first + second);
        }

        ReadOnlySpan<uint> sums = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < state.Length; i++)
        {
            state[i] += sums[i];
        }
    }
}
