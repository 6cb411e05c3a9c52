using IcePipeline.Formats;
using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>A transect in metres and years, as far as its frames and the user's settings allow.</summary>
/// <param name="Soundings">One a trace, along the track.</param>
/// <param name="Year">Null when the date of the flight is not known.</param>
/// <param name="Ages">By layer number. A layer that is not here is undated.</param>
/// <param name="Bins">Those that have any accumulation.</param>
/// <param name="Notes">Why something is missing or doubtful.</param>
internal sealed record DatedTransect(
    Transect Transect,
    IReadOnlyList<Sounding> Soundings,
    SnowYear? Year,
    IReadOnlyDictionary<int, LayerAge> Ages,
    IReadOnlyList<TrackBin> Bins,
    IReadOnlyList<string> Notes)
{
    /// <summary>What each layer is, by number, where a number always means the same; null for snow layers.</summary>
    public IReadOnlyList<string>? LayerNames { get; init; }

    /// <summary>That of its whole segment; null if no count was tried.</summary>
    public SegmentChronology? Chronology { get; init; }

    /// <summary>The segment's stretches, as far as they lie in this transect.</summary>
    public IReadOnlyList<DatedStretch> Stretches { get; init; } = [];

    public IEnumerable<string> DensitySources => Soundings.Select(sounding => sounding.Firn?.Source).OfType<string>().Distinct();

    public bool HasDepths => Soundings.Any(sounding => sounding.Firn is not null);

    /// <summary>Dates a transect that is a whole segment, with no corrections and no other flight.</summary>
    public static DatedTransect Of(Transect transect, FirnSettings settings, DensityField densities) =>
        SegmentDating.Date(new SegmentInput(transect.SegmentId, [], new TransectSettings(), settings, densities), [transect]).Transects.Single();

    /// <param name="chronology">Null exactly when <paramref name="year"/> is.</param>
    public static DatedTransect Of(Transect transect, SnowYear? year, SegmentChronology? chronology, SegmentInput segment)
    {
        var (notes, settings) = (new SortedSet<string>(StringComparer.Ordinal), segment.Firn);
        var soundings = Date.Soundings.Of(transect, settings, segment.Densities, notes).WithVerdicts(segment.Corrections);
        transect.Pieces.ToList().ForEach(segment.Corrections.NoteDistances);
        var datable = Datable(transect, soundings, settings, notes);
        if (year is null || chronology is null || datable.Count == 0)
        {
            var unscaled = settings.PictureBinSeconds is null && transect.Pieces.Any(piece => piece.Outline is { Time: null, Surface: not null });
            if (transect.Layers.Count > 0 && unscaled)
            {
                notes.Add("There is no time axis, as in a picture, so there are no metres and no years; --row-ns gives one.");
            }
            else if (transect.Layers.Count > 0 && datable.Count > 0)
            {
                notes.Add("The date of the flight is not known, so there are no years; --date gives it.");
            }

            return new DatedTransect(transect, soundings, year, new Dictionary<int, LayerAge>(), [], [.. notes]);
        }

        var ages = PickYears.Apply(datable, transect.Layers, year, chronology);
        var stretches = chronology.StretchesWithin(soundings[0].AlongMetres, soundings[^1].AlongMetres);
        notes.UnionWith(transect.Layers.Count > 0 ? DatingDoubts.Notes(stretches, soundings[0].Measured) : []);
        notes.UnionWith(chronology.DisagreesWith.Select(other => $"The flight {other} gives some of the same reflectors other years."));
        var bins = Binning.Of(datable, 1000 * settings.BinKm, year, chronology);
        return new DatedTransect(transect, soundings, year, ages, bins, [.. notes]) { Chronology = chronology, Stretches = stretches };
    }

    public string? NameOf(int layer) => LayerNames?[layer];

    /// <summary>That the pick's year is right; NaN if it has none.</summary>
    public double YearProbability(in LayerPick pick) => pick.Year is null ? double.NaN : Ages[pick.Layer].Probability!.Value;

    /// <summary>Whether the pick's layer is a summer or a crust, in words; empty if that is not known.</summary>
    public string KindOf(in LayerPick pick) => pick.Year is not null ? "summer" : Ages.GetValueOrDefault(pick.Layer)?.Standing == LayerStanding.Doubled ? "crust" : "";

    /// <summary>Who said what <see cref="KindOf"/> and the pick's year say; empty if they say nothing.</summary>
    public string YearSourceOf(in LayerPick pick) => KindOf(pick) == "" ? "" : SourceName(Ages[pick.Layer].ByPerson);

    public static string SourceName(bool byPerson) => byPerson ? "person" : "model";

    /// <summary>The mean along the transect of each single year, from the youngest down.</summary>
    public IEnumerable<(int StartYear, Rate Rate)> ByYear() => Bins.SelectMany(bin => bin.Periods).Where(period => period.Kind == PeriodKind.Year)
        .GroupBy(period => period.StartYear, (start, periods) => (start, Rate.Mean([.. periods.Select(period => period.Rate)]))).OrderByDescending(year => year.start);

    /// <summary>The mean along the transect of each bin's longest period; null if nothing is dated.</summary>
    public Rate? Mean() => Bins.Select(bin => bin.Longest?.Rate).OfType<Rate>().ToArray() is { Length: > 0 } rates ? Rate.Mean(rates) : null;

    /// <summary>The soundings that may be dated. The reasons for leaving frames out are noted.</summary>
    private static List<Sounding> Datable(Transect transect, List<Sounding> soundings, FirnSettings settings, SortedSet<string> notes)
    {
        var byObstacle = transect.Pieces.ToLookup(piece => DatingObstacles.OfFrame(piece.Outline, settings));
        foreach (var pieces in byObstacle.Where(pieces => pieces.Key is not null))
        {
            var where = pieces.Count() == transect.Pieces.Count ? "" : $" in {InputFile.List(pieces.Select(piece => piece.Source.Id))}";
            notes.Add($"No years are given{where}: {pieces.Key}.");
        }

        var datable = byObstacle[null].ToHashSet<TransectPiece>(ReferenceEqualityComparer.Instance);
        return soundings.FindAll(sounding => datable.Contains(sounding.Piece) && sounding is { Firn: not null, Verdict: not Verdict.Rejected });
    }
}
