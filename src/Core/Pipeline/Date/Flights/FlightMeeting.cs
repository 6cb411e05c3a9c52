using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Pipeline.Date.Flights;

/// <summary>Where another flight crosses or follows this segment, and the same reflectors are found in both.</summary>
/// <param name="Matches">With this segment's block.</param>
internal sealed record FlightMeeting(string Segment, SnowYear Year, bool IsEarlier, IReadOnlyList<(StackedBlock Block, FlightMatch Match)> Matches)
{
    /// <summary>Where two tracks cross squarely, the middles of their blocks are 0.71 km apart at most.</summary>
    public const double RadiusKm = 0.75;

    // In less time than this, too little snow falls to measure.
    private const double LeastYearsApart = 0.4;

    /// <summary>The years that the other flight gave to this segment's layers, by this segment's numbers.</summary>
    public IReadOnlyDictionary<int, LayerAge> Years { get; private init; } = new Dictionary<int, LayerAge>();

    /// <summary>Whether a person gave one of the other flight's years.</summary>
    public bool IsTied { get; private init; }

    /// <returns>Null if they do not meet, or if their reflectors cannot be matched.</returns>
    public static FlightMeeting? Of(FlightLine own, FlightLine other)
    {
        var (places, isEarlier) = (new PlaceIndex<StackedBlock>(RadiusKm), other.Year.Flown < own.Year.Flown);
        foreach (var block in other.Blocks)
        {
            places.Add(block.Place!.Latitude, block.Place.Longitude, block);
        }

        var matches = new List<(StackedBlock Block, FlightMatch Match)>();
        foreach (var block in own.Blocks)
        {
            var (latitude, longitude) = block.Place!;
            double Km(StackedBlock near) => Geodesy.DistanceMetres(latitude, longitude, near.Place!.Latitude, near.Place.Longitude) / 1000;
            if (places.Around(latitude, longitude).MinBy(Km) is { } nearest && Km(nearest) <= RadiusKm
                && (isEarlier ? FlightMatch.Of(nearest, block) : FlightMatch.Of(block, nearest)) is { } match)
            {
                matches.Add((block, match));
            }
        }

        // A layer takes the other flight's year if that is what most of the blocks match it with.
        var years = matches.SelectMany(each => each.Match.Layers).Select(pair => isEarlier ? (Own: pair.Later, Other: pair.Earlier) : (Own: pair.Earlier, Other: pair.Later))
            .GroupBy(pair => pair.Own, pair => other.Years.GetValueOrDefault(pair.Other))
            .Select(layer => (layer.Key, Age: layer.GroupBy(age => age?.Year).FirstOrDefault(same => 2 * same.Count() > layer.Count())?.First()))
            .Where(layer => layer.Age?.Year <= own.Year.LastSummer);
        return matches.Count == 0 ? null : new FlightMeeting(other.Segment, other.Year, isEarlier, matches)
        {
            Years = years.ToDictionary(layer => layer.Key, layer => layer.Age!),
            IsTied = other.IsTied,
        };
    }

    /// <summary>The time between the flights; null if it is too short for the snow between them to be measured.</summary>
    public double? YearsApart(SnowYear own) => Math.Abs(own.Flown.DayNumber - Year.Flown.DayNumber) / 365.25 is >= LeastYearsApart and var years ? years : null;
}
