using System.Buffers;
using System.Globalization;
using System.Text;
using IcePipeline.Transects;

namespace IcePipeline.Exports;

/// <summary>layers.csv: a row a pick, along the track and then from the top down.</summary>
internal static class LayerTable
{
    private const int ChunkBytes = 1 << 16;
    private const int MaxNumberBytes = 32;

    private static ReadOnlySpan<byte> Header =>
        "frame,trace,layer,bin,confidence,bridged,latitude,longitude,distance_km,gps_time_s,twtt_s,twtt_below_surface_s\n"u8;

    public static void Write(Stream stream, Transect transect)
    {
        var rows = new ArrayBufferWriter<byte>(2 * ChunkBytes);
        var (start, place) = (new ArrayBufferWriter<byte>(), new ArrayBufferWriter<byte>());
        rows.Write(Header);
        foreach (var piece in transect.Pieces)
        {
            var frame = Encoding.UTF8.GetBytes(Csv.Text(piece.Source.Id) + ",");
            var (layers, time) = (piece.Layers.ToArray(), piece.Outline.Time);
            for (var trace = piece.FirstTrace; trace < piece.EndTrace; trace++)
            {
                // What a trace's rows have in common is spelled once.
                start.ResetWrittenCount();
                start.Write(frame);
                Number(start, trace, 0);
                place.ResetWrittenCount();
                Place(place, piece, trace);
                var surface = piece.Outline.Surface?.BinAt(trace) ?? double.NaN;
                foreach (var (number, picks) in layers)
                {
                    double bin = picks.BinAt(trace);
                    if (!double.IsFinite(bin))
                    {
                        continue;
                    }

                    rows.Write(start.WrittenSpan);
                    Number(rows, number, 0);
                    Number(rows, bin, 2);
                    Number(rows, picks.Confidence[trace - picks.FirstTrace], 3);
                    rows.Write(picks.Bridged[trace - picks.FirstTrace] ? "1,"u8 : "0,"u8);
                    rows.Write(place.WrittenSpan);
                    Seconds(rows, time?.TwoWayTimeSeconds(trace, bin) ?? double.NaN, ","u8);
                    Seconds(rows, (bin - surface) * time?.IntervalSeconds ?? double.NaN, "\n"u8);
                }

                if (rows.WrittenCount >= ChunkBytes)
                {
                    stream.Write(rows.WrittenSpan);
                    rows.ResetWrittenCount();
                }
            }
        }

        stream.Write(rows.WrittenSpan);
    }

    private static void Place(ArrayBufferWriter<byte> output, TransectPiece piece, int trace)
    {
        var navigation = piece.Outline.Navigation;
        var fix = navigation?.HasPosition(trace) == true ? navigation : null;
        Number(output, fix?.LatitudeDegrees[trace] ?? double.NaN, 7);
        Number(output, fix?.LongitudeDegrees[trace] ?? double.NaN, 7);
        Number(output, piece.Located ? piece.AlongMetres[trace] / 1000 : double.NaN, 4);
        Number(output, navigation?.GpsTimeSeconds[trace] ?? double.NaN, 4);
    }

    /// <summary>To the picosecond, as a count of nanoseconds with an exponent: 3335.641e-9.</summary>
    private static void Seconds(ArrayBufferWriter<byte> output, double seconds, ReadOnlySpan<byte> end)
    {
        if (Digits(output, seconds * 1e9, 3))
        {
            output.Write("e-9"u8);
        }

        output.Write(end);
    }

    private static void Number(ArrayBufferWriter<byte> output, double value, int decimals)
    {
        Digits(output, value, decimals);
        output.Write(","u8);
    }

    /// <summary>Formatting a scaled integer is several times quicker than formatting a double. An unknown value writes nothing.</summary>
    private static bool Digits(ArrayBufferWriter<byte> output, double value, int decimals)
    {
        ReadOnlySpan<double> scales = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7];
        var scaled = Math.Round(value * scales[decimals]);
        if (!(Math.Abs(scaled) < 1e18))
        {
            return false;
        }

        var text = output.GetSpan(MaxNumberBytes);
        var (whole, fraction) = Math.DivRem((long)Math.Abs(scaled), (long)scales[decimals]);
        var length = scaled < 0 ? 1 : 0;
        text[0] = (byte)'-';
        whole.TryFormat(text[length..], out var digits, default, CultureInfo.InvariantCulture);
        length += digits;
        text[length] = (byte)'.';
        for (var place = decimals; place > 0; place--, fraction /= 10)
        {
            text[length + place] = (byte)('0' + fraction % 10);
        }

        output.Advance(decimals == 0 ? length : length + 1 + decimals);
        return true;
    }
}
