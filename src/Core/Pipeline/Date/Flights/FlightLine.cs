using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Date.Years;

namespace IcePipeline.Pipeline.Date.Flights;

/// <summary>What a segment shows to the flights that meet it: its stacked reflectors, and the years that it gives them with no other flight's help.</summary>
/// <param name="Years">By layer number; only the dated layers.</param>
internal sealed record FlightLine(string Segment, SnowYear Year, IReadOnlyList<StackedBlock> Blocks, IReadOnlyDictionary<int, LayerAge> Years)
{
    /// <summary>Whether a person gave one of its years.</summary>
    public bool IsTied => Years.Values.Any(age => age.Standing == LayerStanding.Tied);
}
