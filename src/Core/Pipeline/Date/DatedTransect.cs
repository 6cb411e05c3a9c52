using IcePipeline.Formats;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Read;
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

    public IEnumerable<string> DensitySources => Soundings.Select(sounding => sounding.Firn?.Source).OfType<string>().Distinct();

    public bool HasDepths => Soundings.Any(sounding => sounding.Firn is not null);

    public static DatedTransect Of(Transect transect, FirnSettings settings, DensityField densities)
    {
        var notes = new SortedSet<string>(StringComparer.Ordinal);
        var soundings = Date.Soundings.Of(transect, settings, densities, notes);
        var year = FlightDate(transect, soundings, settings) is { } flown ? new SnowYear(flown, Southern: soundings.Exists(sounding => sounding.Latitude < -30), settings.LayerDay) : null;
        var scaled = soundings.Exists(sounding => sounding.Firn is not null);
        var datable = Datable(transect, soundings, settings, notes);
        if (year is null || !scaled || datable.Count == 0)
        {
            var unscaled = settings.PictureBinSeconds is null && transect.Pieces.Any(piece => piece.Outline is { Time: null, Surface: not null });
            if (transect.Layers.Count > 0 && unscaled)
            {
                notes.Add("There is no time axis, as in a picture, so there are no metres and no years; --row-ns gives one.");
            }
            else if (transect.Layers.Count > 0 && scaled && datable.Count > 0)
            {
                notes.Add("The date of the flight is not known, so there are no years; --date gives it.");
            }

            return Undated(soundings);
        }

        var ties = settings.Ties.Where(tie => tie.Segment is null || tie.Segment == transect.Id || tie.Segment == transect.SegmentId || transect.SegmentId.StartsWith(tie.Segment + "-", StringComparison.Ordinal))
            .ToLookup(tie => transect.Layers.Contains(tie.Layer));
        notes.UnionWith(ties[false].Select(tie => $"The tie point {tie.Layer}={tie.Year} was not used: this transect has no layer {tie.Layer}."));
        notes.UnionWith(settings.Ties.Where(tie => tie.Segment?.StartsWith(transect.SegmentId + "-", StringComparison.Ordinal) == true)
            .Select(tie => $"The tie points of {tie.Segment} were not used: this segment's id is {transect.SegmentId}."));
        var ages = Chronology.Date(datable, year, [.. ties[true]], notes);
        var dated = new DatedTransect(transect, soundings, year, ages, Binning.Of(soundings, 1000 * settings.BinKm, year, ages), [.. notes]);
        if (DatingObstacles.OfRate(dated.Mean()?.Value) is not { } obstacle)
        {
            return dated;
        }

        // Dating wrote the years into the picks, so they are made anew.
        notes.Add($"No years are given: {obstacle}.");
        return Undated(Date.Soundings.Of(transect, settings, densities, notes));

        DatedTransect Undated(List<Sounding> picks) => new(transect, picks, year, new Dictionary<int, LayerAge>(), [], [.. notes]);
    }

    public string? NameOf(int layer) => LayerNames?[layer];

    /// <summary>The mean along the transect of each single year, from the youngest down.</summary>
    public IEnumerable<(int StartYear, Rate Rate)> ByYear() => Bins.SelectMany(bin => bin.Periods).Where(period => period.Kind == PeriodKind.Year)
        .GroupBy(period => period.StartYear, (start, periods) => (start, Rate.Mean([.. periods.Select(period => period.Rate)]))).OrderByDescending(year => year.start);

    /// <summary>The mean along the transect of each bin's longest period; null if nothing is dated.</summary>
    public Rate? Mean() => Bins.Select(bin => bin.Longest?.Rate).OfType<Rate>().ToArray() is { Length: > 0 } rates ? Rate.Mean(rates) : null;

    /// <summary>The soundings of the frames that may be dated. The reasons for the others are noted.</summary>
    private static List<Sounding> Datable(Transect transect, List<Sounding> soundings, FirnSettings settings, SortedSet<string> notes)
    {
        var byObstacle = transect.Pieces.ToLookup(piece => DatingObstacles.OfFrame(piece.Outline, settings));
        foreach (var pieces in byObstacle.Where(pieces => pieces.Key is not null))
        {
            var where = pieces.Count() == transect.Pieces.Count ? "" : $" in {InputFile.List(pieces.Select(piece => piece.Source.Id))}";
            notes.Add($"No years are given{where}: {pieces.Key}.");
        }

        var datable = byObstacle[null].ToHashSet<TransectPiece>(ReferenceEqualityComparer.Instance);
        return soundings.FindAll(sounding => datable.Contains(sounding.Piece));
    }

    /// <summary>By the radar's clock, or else as the user says, or else by the segment's name.</summary>
    private static DateOnly? FlightDate(Transect transect, List<Sounding> soundings, FirnSettings settings)
    {
        const double year1980 = 3.2e8, year2100 = 4.1e9;
        var segment = transect.Pieces[0].Outline.Recording.Segment ?? transect.SegmentId;
        return soundings.Find(sounding => sounding.GpsTimeSeconds is > year1980 and < year2100) is { } timed
            ? DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(LeapSeconds.UtcFromGps(timed.GpsTimeSeconds)))
            : settings.FlightDate ?? FrameName.DateIn(segment);
    }
}
