using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Stitch;

/// <summary>A flight east along the equator over layers whose depths are sums of sines. A station is a trace of the whole flight.</summary>
internal sealed record Flight
{
    public const double StationMetres = 14.5;
    public const double RowSeconds = 0.21e-9;
    private const double MetresPerDegree = 6_378_137 * Math.PI / 180;
    private const int AirRows = 8;

    /// <summary>Each year's mean thickness in rows.</summary>
    public double[] Years { get; init; } = [14, 25, 18, 30, 21, 15, 27, 17];

    /// <summary>How far all depths swell and shrink together, and how far each year does so by itself.</summary>
    public double Swell { get; init; } = 0.12;

    public double OwnSwell { get; init; } = 0.06;

    public double JitterRows { get; init; }

    /// <summary>Whether a layer, from 1, shows at a station.</summary>
    public Func<int, int, bool> Shows { get; init; } = (_, _) => true;

    public double DepthRows(int layer, int station)
    {
        var rows = 0.0;
        for (var year = 0; year < layer; year++)
        {
            rows += Years[year] * (1 + OwnSwell * Math.Sin(station / (150.0 + 23 * year) + 2.4 * year * year));
        }

        return rows * (1 + Swell * Math.Sin(station / 170.0));
    }

    /// <summary>The true layer of a pick travels in its confidence, which joining does not look at.</summary>
    public static int TrueLayer(NumberedLayer layer) => (int)Math.Round(layer.Picks.Confidence[0] * 100);

    public static int Station(TransectPiece piece, int trace) => int.Parse(piece.Source.InputDigest, System.Globalization.CultureInfo.InvariantCulture) + trace;

    /// <summary>Frames of 256 traces, numbered from 1.</summary>
    public List<SegmentFrame> Frames(int count, int overlap = 0) => [.. Enumerable.Range(0, count).Select(index => Frame(index + 1, index * (256 - overlap), 256))];

    public SegmentFrame Frame(int number, int firstStation, int traces, double binsPerRow = 1)
    {
        var random = new Random(number);
        var stations = Enumerable.Range(firstStation, traces).ToArray();
        var top = Array.ConvertAll(stations, station => (float)((60 + 40 * Math.Sin(station / 45.0)) * binsPerRow));
        var rows = AirRows + (int)(2 * Years.Sum()) + 40;
        var mapping = new PictureMapping(rows, traces, binsPerRow, top);
        var preview = new byte[rows * traces];
        Array.Fill(preview, (byte)96);
        TracedLayer Picks(int layer, int first, int count) => new(
            first,
            [.. Enumerable.Range(first, count).Select(trace => (float)mapping.BinAt(trace, AirRows + DepthRows(layer, stations[trace]) + JitterRows * (2 * random.NextDouble() - 1)))],
            [.. Enumerable.Repeat(layer / 100f, count)],
            new bool[count]);

        var layers = new List<TracedLayer>();
        for (var layer = 1; layer <= Years.Length; layer++)
        {
            for (var first = 0; first < traces; first++)
            {
                var count = stations.Skip(first).TakeWhile(station => Shows(layer, station)).Count();
                layers.AddRange(count > 0 ? [Picks(layer, first, count)] : []);
                first += count;
            }
        }

        var outline = new FrameOutline
        {
            Bins = (int)((rows + 100) * binsPerRow),
            Time = new TimeAxis(3e-6, RowSeconds / binsPerRow),
            Navigation = new Navigation(
                Array.ConvertAll(stations, station => 1.3e9 + station * 0.1),
                new double[traces],
                Array.ConvertAll(stations, station => 10 + station * StationMetres / MetresPerDegree),
                new double[traces],
                new double[traces]),
            Recording = new Recording(),
            Surface = Picks(0, 0, traces),
            Mapping = mapping,
            Preview = preview,
            Warnings = [],
        };
        return new SegmentFrame($"frame_{number:000}", number, $"{firstStation}", new TracedFrame(outline, layers));
    }
}

internal static class FlightExtensions
{
    public static SegmentFrame With(this SegmentFrame frame, Func<FrameOutline, FrameOutline> change) =>
        frame with { Frame = frame.Frame with { Outline = change(frame.Frame.Outline) } };

    public static SegmentFrame WithNavigation(this SegmentFrame frame, Func<Navigation, Navigation?> change) =>
        frame.With(outline => outline with { Navigation = change(outline.Navigation!) });

    public static SegmentFrame AsPicture(this SegmentFrame frame) => frame.With(outline => outline with { Navigation = null, Time = null });

    public static List<Transect> Assemble(this IEnumerable<SegmentFrame> frames, double lengthKm = 250) =>
        [.. TransectAssembler.Assemble("segment", frames, new TransectSettings(lengthKm))];

    public static IEnumerable<int> Stations(this IEnumerable<Transect> transects) => transects.SelectMany(transect => transect.Pieces)
        .SelectMany(piece => Enumerable.Range(piece.FirstTrace, piece.Traces).Select(trace => Flight.Station(piece, trace)));

    /// <summary>Every pairing of a true layer and a number, below the surface.</summary>
    public static List<(int Truth, int Number)> Identities(this IEnumerable<Transect> transects) =>
    [
        .. transects.SelectMany(transect => transect.Pieces).SelectMany(piece => piece.Layers).Where(layer => layer.Number > 0)
            .Select(layer => (Flight.TrueLayer(layer), layer.Number)).Distinct().Order(),
    ];
}
