using IcePipeline.Contracts;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>The layers of a depth sounder's trace, and their metres.</summary>
internal static class IceColumn
{
    public const string Surface = "surface", LayersEnd = "layers_end", Bed = "bed", BedrockEnd = "bedrock_end";

    /// <summary>Of solid ice, with no correction for the firn, as in CReSIS's thickness products.</summary>
    public const double Permittivity = 3.15;

    private static readonly double MetresPerSecond = TimeAxis.LightSpeedMetresPerSecond / 2 / Math.Sqrt(Permittivity);

    public static FrameOutline WithSurface(FrameOutline outline, Curve surface) => surface.InFrame(outline, bridgeColumns: 8) is { } layer
        ? outline with { Surface = layer }
        : outline with { Warnings = [.. outline.Warnings, "no surface was found, so there is no bed either"] };

    /// <summary>The bed, without any part of a bridge that would pass above the surface.</summary>
    public static TracedLayer Under(TracedLayer? surface, TracedLayer bed) =>
        bed with { Bins = [.. bed.Bins.Select((bin, trace) => bin <= surface?.BinAt(trace) ? float.NaN : bin)] };

    public static DatedTransect Measure(Transect transect, FirnSettings settings, IReadOnlyList<string> layerNames)
    {
        var soundings = Soundings.InSolid(transect, settings, MetresPerSecond);
        var unscaled = settings.PictureBinSeconds is null && transect.Layers.Count > 0 && transect.Pieces.Any(piece => piece.Outline.Time is null);
        string[] notes = unscaled ? ["A picture has no scale, so the thickness is in rows and not in metres; --row-ns gives one."] : [];
        var doubts = transect.Pieces.Where(piece => piece.Outline.SurfaceDoubt is not null)
            .Select(piece => $"{piece.Source.Id}: the surface is in doubt, since {piece.Outline.SurfaceDoubt}. Check it before you use the thickness.");
        return new DatedTransect(transect, soundings, Year: null, new Dictionary<int, LayerAge>(), Bins: [], [.. notes, .. doubts]) { LayerNames = layerNames };
    }

    /// <summary>A trace's pick of the layer with this name; null if it has none.</summary>
    public static LayerPick? PickOf(this DatedTransect transect, Sounding sounding, string name) =>
        Array.FindIndex(sounding.Picks, pick => transect.NameOf(pick.Layer) == name) is >= 0 and var at ? sounding.Picks[at] : null;

    /// <summary>NaN where the trace has no scale, or nothing under its surface.</summary>
    public static double MetresPerBin(Sounding sounding) =>
        sounding.Picks is [{ Layer: 0 } surface, .., var deepest] ? deepest.DepthMetres / (deepest.Bin - surface.Bin) : double.NaN;

    /// <summary>Above WGS-84: the aircraft's height, less the range through the air. NaN if either is unknown.</summary>
    public static double SurfaceElevationMetres(Sounding sounding) => sounding.Picks is [{ Layer: 0 } surface, ..] && sounding.Piece.Outline.Navigation is { } way
        ? way.ElevationMetres[sounding.Trace] - sounding.TwoWayTimeSeconds(surface) * TimeAxis.LightSpeedMetresPerSecond / 2
        : double.NaN;

    public static IceSummary Summarise(DatedTransect transect)
    {
        var traces = transect.Soundings.Select(sounding => (Surface: transect.PickOf(sounding, Surface), Bed: transect.PickOf(sounding, Bed))).ToArray();
        double Share(bool bridged) => Math.Round((double)traces.Count(trace => trace.Bed?.Bridged == bridged) / traces.Length, 4);
        return new IceSummary(Share(bridged: false), Share(bridged: true), Range(traces.Select(trace => trace.Bed?.DepthMetres)), Range(traces.Select(trace => trace.Bed?.Bin - trace.Surface?.Bin)));
    }

    private static ThicknessRange? Range(IEnumerable<double?> values) => values.OfType<double>().Where(double.IsFinite).ToArray() is [_, ..] known
        ? new ThicknessRange(Math.Round(known.Average(), 1), Math.Round(known.Min(), 1), Math.Round(known.Max(), 1))
        : null;
}
