using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace IcePipeline.Common;

internal static class Transposition
{
    // Tiles keep both the reads and the writes in cache.
    private const int Tile = 32;

    /// <summary>Writes the source's rows as the first columns of the target, whose rows are <paramref name="targetStride"/> apart.</summary>
    public static void Copy(ReadOnlySpan<float> source, int rows, int columns, Span<float> target, int targetStride)
    {
        var (wholeRows, wholeColumns) = Sse.IsSupported ? (rows & ~3, columns & ~3) : (0, 0);
        for (var top = 0; top < rows; top += Tile)
        {
            for (var column = 0; column < columns; column += 4)
            {
                var row = top;
                for (; column < wholeColumns && row < Math.Min(top + Tile, wholeRows); row += 4)
                {
                    CopySquare(source[(row * columns + column)..], columns, target[(column * targetStride + row)..], targetStride);
                }

                for (; row < Math.Min(top + Tile, rows); row++)
                {
                    for (var at = column; at < Math.Min(column + 4, columns); at++)
                    {
                        target[at * targetStride + row] = source[row * columns + at];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopySquare(ReadOnlySpan<float> source, int sourceStride, Span<float> target, int targetStride)
    {
        var (a, b) = (Vector128.Create(source), Vector128.Create(source[sourceStride..]));
        var (c, d) = (Vector128.Create(source[(2 * sourceStride)..]), Vector128.Create(source[(3 * sourceStride)..]));
        var (lowAb, lowCd, highAb, highCd) = (Sse.UnpackLow(a, b), Sse.UnpackLow(c, d), Sse.UnpackHigh(a, b), Sse.UnpackHigh(c, d));
        Sse.MoveLowToHigh(lowAb, lowCd).CopyTo(target);
        Sse.MoveHighToLow(lowCd, lowAb).CopyTo(target[targetStride..]);
        Sse.MoveLowToHigh(highAb, highCd).CopyTo(target[(2 * targetStride)..]);
        Sse.MoveHighToLow(highCd, highAb).CopyTo(target[(3 * targetStride)..]);
    }
}
