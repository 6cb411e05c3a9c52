using IcePipeline.Formats.Tables;
using IcePipeline.Methods.Sounder;
using IcePipeline.Pipeline.Date;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Methods.Subsurface;

/// <summary>classes.csv, with a row for each run of one class in a trace, and a map of classes for each frame.</summary>
internal static class ClassFiles
{
    private static ReadOnlySpan<byte> Header => "frame,trace,class,name,first_bin,last_bin,bins,latitude,longitude,distance_km,top_depth_m,thickness_m\n"u8;

    public static IEnumerable<(string Name, Action<Stream> Write)> For(DatedTransect transect) =>
    [
        ("classes.csv", stream => WriteTable(stream, transect)),
        .. transect.Transect.Pieces.DistinctBy(MapName).Select(piece => (MapName(piece), (Action<Stream>)(stream => WriteMap(stream, piece.Source.Frame)))),
    ];

    public static Strata[] StrataOf(TracedFrame frame) => [.. Enumerable.Range(0, frame.Outline.Traces).Select(trace => StrataAt(frame, trace))];

    /// <summary>Each class's share of the transect's pixels, by name.</summary>
    public static OrderedDictionary<string, double> Shares(DatedTransect transect)
    {
        var pixels = new long[Strata.ClassNames.Count];
        foreach (var (kind, _, bins) in transect.Soundings.SelectMany(Extents))
        {
            pixels[(int)kind] += bins;
        }

        return new(Strata.ClassNames.Zip(pixels, (name, count) => KeyValuePair.Create(name, Math.Round((double)count / pixels.Sum(), 4))));
    }

    // Named so that `evaluate` pairs it with the frame's labels.
    private static string MapName(TransectPiece piece) => $"classes_{Transect.SafeName(piece.Source.Id)}.png";

    private static Strata StrataAt(TracedFrame frame, int trace)
    {
        float Bin(int layer) => layer < frame.Layers.Count ? frame.Layers[layer].BinAt(trace) : float.NaN;
        return new Strata(frame.Outline.Surface?.BinAt(trace) ?? float.NaN, Bin(0), Bin(1), Bin(2));
    }

    private static IEnumerable<(IceClass Class, int FirstBin, int Bins)> Extents(Sounding sounding) =>
        StrataAt(sounding.Piece.Source.Frame, sounding.Trace).Extents(sounding.Piece.Outline.Bins);

    private static void WriteMap(Stream stream, TracedFrame frame) => stream.Write(ClassPictures.WritePng(StrataOf(frame), frame.Outline.Bins, frame.Outline.Recording.Simulated));

    private static void WriteTable(Stream stream, DatedTransect transect)
    {
        var rows = new CsvCells();
        stream.Write(Header);
        foreach (var sounding in transect.Soundings)
        {
            var metresPerBin = IceColumn.MetresPerBin(sounding);
            var surface = Math.Floor((sounding.Piece.Outline.Surface?.BinAt(sounding.Trace) ?? double.NaN) + 0.5);
            foreach (var (kind, first, bins) in Extents(sounding))
            {
                // Metres are those of ice, which say nothing of the air.
                var scale = kind == IceClass.FreeSpace ? double.NaN : metresPerBin;
                rows.Text(sounding.Piece.Source.Id).Number(sounding.Trace).Number((int)kind).Text(Strata.ClassNames[(int)kind]).Number(first).Number(first + bins - 1).Number(bins)
                    .Number(sounding.Latitude, 7).Number(sounding.Longitude, 7).Number(sounding.DistanceKm, 4).Number((first - surface) * scale, 1).Number(bins * scale, 1).EndRow(stream);
            }
        }

        rows.Flush(stream);
    }
}
