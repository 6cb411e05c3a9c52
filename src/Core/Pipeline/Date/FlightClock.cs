using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Pipeline.Date;

/// <summary>Finds the day on which a segment was flown: by the radar's clock, or else as the user says, or else by the segment's name.</summary>
internal sealed class FlightClock(string segment, FirnSettings settings)
{
    private const double Year1980Seconds = 3.2e8, Year2100Seconds = 4.1e9;

    private DateOnly? _timed, _named;
    private bool _southern;

    /// <summary>Null if nothing that was read gives the day.</summary>
    public SnowYear? Year => (_timed ?? settings.FlightDate ?? _named) is { } flown ? new SnowYear(flown, _southern, settings.LayerDay) : null;

    /// <returns>The same soundings.</returns>
    public List<Sounding> Read(List<Sounding> soundings)
    {
        _timed ??= soundings.Find(sounding => sounding.GpsTimeSeconds is > Year1980Seconds and < Year2100Seconds) is { } timed
            ? DateOnly.FromDateTime(DateTime.UnixEpoch.AddSeconds(LeapSeconds.UtcFromGps(timed.GpsTimeSeconds)))
            : null;
        _named ??= FrameName.DateIn(soundings[0].Piece.Outline.Recording.Segment ?? segment);
        _southern |= soundings.Exists(sounding => sounding.Latitude < -30);
        return soundings;
    }
}
