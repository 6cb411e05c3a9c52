using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>Gives every pick of a transect its depth and the mass above it.</summary>
internal static class Soundings
{
    private const double FarCoreKm = 100;

    public static List<Sounding> Of(Transect transect, FirnSettings settings, DensityField densities, ISet<string> notes) =>
        Of(transect, settings, piece => FirnOf(piece, densities, notes), solidSpeed: double.NaN);

    /// <summary>Depths alone, in ice of one speed.</summary>
    /// <param name="metresPerSecond">Of two-way time.</param>
    public static List<Sounding> InSolid(Transect transect, FirnSettings settings, double metresPerSecond) => Of(transect, settings, _ => null, metresPerSecond);

    private static List<Sounding> Of(Transect transect, FirnSettings settings, Func<TransectPiece, LocalFirn?> firnOf, double solidSpeed)
    {
        var (soundings, picks) = (new List<Sounding>(), new List<LayerPick>());
        foreach (var piece in transect.Pieces)
        {
            var outline = piece.Outline;
            var interval = outline.Time?.IntervalSeconds ?? settings.PictureBinSeconds ?? double.NaN;
            var firn = double.IsNaN(interval) || outline.Surface is null ? null : firnOf(piece);
            var speed = piece.Source.PartOfRange ? double.NaN : solidSpeed;
            var traceMetres = piece.Located ? null : settings.PictureTraceMetres;
            for (var trace = piece.FirstTrace; trace < piece.EndTrace; trace++)
            {
                double surface = outline.Surface?.BinAt(trace) ?? double.NaN;
                picks.Clear();
                foreach (var (number, layer) in piece.Layers)
                {
                    if (layer.BinAt(trace) is var bin && float.IsFinite(bin))
                    {
                        var (seconds, at) = ((bin - surface) * interval, trace - layer.FirstTrace);
                        picks.Add(new LayerPick(number, bin, layer.Confidence[at], layer.Bridged[at], seconds, firn?.Scale.DepthMetres(seconds) ?? seconds * speed, firn?.Scale.MassMetres(seconds) ?? double.NaN));
                    }
                }

                // Nominal distances count prepared columns, so they are turned back into traces.
                var along = traceMetres is { } metres ? piece.AlongMetres[trace] / Odometer.NominalColumnMetres * outline.Mapping.TracesPerColumn * metres : piece.AlongMetres[trace];
                soundings.Add(new Sounding(piece, trace, along, piece.Located || traceMetres is not null, firn, [.. picks]));
            }
        }

        return soundings;
    }

    private static LocalFirn? FirnOf(TransectPiece piece, DensityField densities, ISet<string> notes)
    {
        var way = piece.Outline.Navigation;
        int[] placed = way is null ? [] : [.. Enumerable.Range(0, piece.Outline.Traces).Where(way.HasPosition)];
        var (latitude, longitude) = placed.Length == 0 ? (double.NaN, double.NaN) : (way!.LatitudeDegrees[placed[placed.Length / 2]], way.LongitudeDegrees[placed[placed.Length / 2]]);
        var firn = densities.At(latitude, longitude);
        if (firn is null)
        {
            notes.Add("Frames with no position have no nearest core, and so no depths.");
        }
        else if (firn.Core is { } core && Geodesy.DistanceMetres(latitude, longitude, core.Latitude, core.Longitude) > 1000 * FarCoreKm)
        {
            notes.Add($"The nearest core, {core.Name}, is over {FarCoreKm} km from some frames.");
        }

        return firn;
    }
}
