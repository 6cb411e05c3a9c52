using IcePipeline.Pipeline.Correct;
using IcePipeline.Pipeline.Date.Counting;
using IcePipeline.Pipeline.Date.Firn;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Marks;
using IcePipeline.Pipeline.Date.Stacking;
using IcePipeline.Pipeline.Date.Years;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Pipeline.Date;

/// <summary>What is needed to give a segment's picks their metres and years.</summary>
/// <param name="Frames">In order. They are fetched as they are needed, and may be gone through twice.</param>
internal sealed record SegmentInput(string Id, IEnumerable<SegmentFrame> Frames, TransectSettings Transects, FirnSettings Firn, DensityField Densities)
{
    public SegmentCorrections Corrections { get; init; } = SegmentCorrections.None();

    /// <summary>The other flights that may meet it, in a fixed order. One is held at a time.</summary>
    public IEnumerable<FlightLine> Others { get; init; } = [];

    /// <summary>Keeps the counts, for a caller that dates the same segment again and again.</summary>
    public CountCache Counts { get; init; } = new();
}

/// <param name="Transects">They are made one at a time, and may be gone through once.</param>
/// <param name="Line">Null if the segment has no date, no positions or no reflectors to show to other flights.</param>
internal sealed record DatedSegment(IEnumerable<DatedTransect> Transects, FlightLine? Line = null);

/// <summary>
/// Dating begins here, and docs/dating.md follows the same steps. A first pass over the whole segment stacks its echoes, and the
/// years are counted in the stacks. A second pass writes them into the picks, a transect at a time.
/// </summary>
internal static class SegmentDating
{
    public static DatedSegment Date(SegmentInput input) =>
        Date(input, TransectAssembler.Assemble(input.Id, input.Frames.Select(frame => PickCorrections.Apply(frame, input.Corrections)), input.Transects));

    /// <param name="transects">The input's frames, stitched.</param>
    public static DatedSegment Date(SegmentInput input, IEnumerable<Transect> transects)
    {
        var (finder, clock, only) = (new MarkFinder(input.Corrections), new FlightClock(input.Id, input.Firn), default(Transect));
        var stacks = StackedSegment.Of(
            transects.SelectMany(transect =>
            {
                // Most segments are one transect long, and need not be stitched twice.
                only = transect.Number == 1 ? transect : null;
                return clock.Read(Soundings.Of(transect, input.Firn, input.Densities, new HashSet<string>()).WithVerdicts(input.Corrections));
            }),
            input.Firn,
            finder.Search);

        var marked = new MarkedLayers(stacks, finder.Found, input.Corrections, clock.Year);
        var (chronology, line) = clock.Year is { } year ? Count(input, marked, year) : default;
        var renumbering = new Renumbering(stacks, (horizon, frame, trace) =>
            marked.Joined(horizon) is var layer && marked.IsDeleted(layer, frame, trace) ? null : chronology?.NumberOf(layer) ?? layer);
        return new DatedSegment((only is null ? transects : [only]).Select(transect => DatedTransect.Of(renumbering.Apply(transect), clock.Year, chronology, input)), line);
    }

    private static (SegmentChronology Chronology, FlightLine? Line) Count(SegmentInput input, MarkedLayers marked, SnowYear year)
    {
        SegmentChronology Chronology(IReadOnlyList<KnownLayer> known, IReadOnlyList<FlightMeeting> meetings) => SegmentChronology.Of(marked.Blocks, year, known, meetings, input.Counts);
        if (marked.Known.Count > 0)
        {
            marked.NoteOverruled(Chronology([], []).Ages);
        }

        var alone = Chronology(marked.Known, []);
        var line = new FlightLine(
            input.Id, year, [.. marked.Blocks.Where(block => block is { Place: not null, Reflections.Length: > 0 })], alone.Ages.Where(age => age.Value.Year is not null).ToDictionary());
        List<FlightMeeting> meetings = [.. input.Others.Select(other => FlightMeeting.Of(line, other)).OfType<FlightMeeting>()];
        if (meetings.Count == 0)
        {
            return (alone, line.Blocks.Count > 0 ? line : null);
        }

        var together = Chronology(marked.Known, meetings);
        var helped = together.Ages.Values.Any(age => age.Year is not null && age.Year != alone.Ages.GetValueOrDefault(age.Layer)?.Year);
        return (together with { JoinedWith = helped ? meetings.ConvertAll(meeting => meeting.Segment) : [] }, line);
    }
}
