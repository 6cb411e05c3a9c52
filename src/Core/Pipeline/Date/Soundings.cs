using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>Gives every pick of a transect its depth and the mass above it.</summary>
internal static class Soundings
{
    // Density follows the place in steps of this many prepared columns, about a kilometre. They start with the frame, so no cut between transects moves them.
    private const int ColumnsPerProfile = 70;

    public static List<Sounding> Of(Transect transect, FirnSettings settings, DensityField densities, ISet<string> notes) =>
        Of(transect, settings, (outline, trace) => FirnOf(outline, trace, densities, notes), solidSpeed: double.NaN);

    /// <summary>Marks the soundings that a person checked or rejected.</summary>
    /// <returns>The same list.</returns>
    public static List<Sounding> WithVerdicts(this List<Sounding> soundings, SegmentCorrections corrections)
    {
        foreach (var frame in soundings.GroupBy(sounding => sounding.Piece.Source.Id))
        {
            var verdictAt = corrections.VerdictsIn(frame.Key);
            frame.ToList().ForEach(sounding => sounding.Verdict = verdictAt(sounding.Trace));
        }

        return soundings;
    }

    /// <summary>Depths alone, in ice of one speed.</summary>
    /// <param name="metresPerSecond">Of two-way time.</param>
    public static List<Sounding> InSolid(Transect transect, FirnSettings settings, double metresPerSecond) => Of(transect, settings, (_, _) => null, metresPerSecond);

    private static List<Sounding> Of(Transect transect, FirnSettings settings, Func<FrameOutline, int, LocalFirn?> firnOf, double solidSpeed)
    {
        var (soundings, picks) = (new List<Sounding>(), new List<LayerPick>());
        foreach (var piece in transect.Pieces)
        {
            var outline = piece.Outline;
            var interval = outline.Time?.IntervalSeconds ?? settings.PictureBinSeconds ?? double.NaN;
            var (firn, step) = (default(LocalFirn), (int)Math.Ceiling(ColumnsPerProfile * outline.Mapping.TracesPerColumn));
            var speed = piece.Source.PartOfRange ? double.NaN : solidSpeed;
            var traceMetres = piece.Located ? null : settings.PictureTraceMetres;
            for (var trace = piece.FirstTrace; trace < piece.EndTrace; trace++)
            {
                if ((trace == piece.FirstTrace || trace % step == 0) && !double.IsNaN(interval) && outline.Surface is not null)
                {
                    firn = firnOf(outline, trace - trace % step + step / 2);
                }

                double surface = outline.Surface?.BinAt(trace) ?? double.NaN;
                picks.Clear();
                foreach (var (number, layer) in piece.Layers)
                {
                    if (layer.BinAt(trace) is var bin && float.IsFinite(bin))
                    {
                        var (seconds, at) = ((bin - surface) * interval, trace - layer.FirstTrace);
                        picks.Add(new LayerPick(number, bin, layer.Confidence[at], layer.Bridged[at], seconds, firn?.Scale.DepthMetres(seconds) ?? seconds * speed, firn?.Scale.MassMetres(seconds) ?? double.NaN)
                        {
                            Drawn = layer.Drawn?[at] == true,
                        });
                    }
                }

                // Nominal distances count prepared columns, so they are turned back into traces.
                var along = traceMetres is { } metres ? piece.AlongMetres[trace] / Odometer.NominalColumnMetres * outline.Mapping.TracesPerColumn * metres : piece.AlongMetres[trace];
                soundings.Add(new Sounding(piece, trace, along, piece.Located || traceMetres is not null, firn, [.. picks]));
            }
        }

        return soundings;
    }

    /// <summary>The firn under the trace nearest to this one that has a position.</summary>
    private static LocalFirn? FirnOf(FrameOutline outline, int trace, DensityField densities, ISet<string> notes)
    {
        var way = outline.Navigation;
        var nearest = Enumerable.Range(0, outline.Traces).Where(other => way?.PositionAt(other) is not null).DefaultIfEmpty(-1).MinBy(other => Math.Abs(other - trace));
        var firn = nearest < 0
            ? densities.At(double.NaN, double.NaN)
            : densities.At(way!.LatitudeDegrees[nearest], way.LongitudeDegrees[nearest], outline.SurfaceElevationMetres(nearest), YearOf(way.GpsTimeSeconds[nearest]));
        notes.UnionWith(firn?.Notes ?? ["Frames with no position have no nearest core, and so no depths."]);
        return firn;
    }

    private static int YearOf(double gpsTimeSeconds) => gpsTimeSeconds is > 3.2e8 and < 4.1e9 ? DateTime.UnixEpoch.AddSeconds(gpsTimeSeconds).Year : FirnFit.UsualYear;
}
