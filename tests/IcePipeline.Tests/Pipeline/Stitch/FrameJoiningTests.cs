using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Stitch;

public sealed class FrameJoiningTests
{
    private static readonly Flight Flight = new() { Years = [20, 30] };

    [Fact]
    public void Every_trace_appears_once_and_cuts_fall_at_the_set_length_whatever_the_frames()
    {
        foreach (var seed in Enumerable.Range(0, 40))
        {
            var random = new Random(seed);
            var (frames, end) = (new List<SegmentFrame>(), 0);
            for (var number = 1; number <= 10; number++)
            {
                var shared = number == 1 ? 0 : random.Next(Math.Min(20, frames[^1].Frame.Outline.Traces + 1));
                var traces = shared + (random.Next(4) == 0 ? 1 : random.Next(1, 200));
                frames.Add(Flight.Frame(number, end - shared, traces));
                end += traces - shared;
            }

            var steps = random.Next(30, 400);
            var transects = frames.Assemble(lengthKm: (steps + 0.5) * Flight.StationMetres / 1000);

            Assert.Equal(Enumerable.Range(0, end).Chunk(steps + 1), transects.Select(transect => new[] { transect }.Stations().ToArray()));
            Assert.All(transects.SkipLast(1), transect => Assert.Equal(steps * Flight.StationMetres / 1000, transect.LengthKm!.Value, 1e-6));
            Assert.Equal([(1, 1), (2, 2)], transects.Identities());
        }
    }

    [Fact]
    public void A_transect_is_handed_over_before_later_frames_are_read()
    {
        var read = 0;
        var frames = Enumerable.Range(0, 1000).Select(index => Flight.Frame(++read, index * 256, 256));

        Assert.Equal("segment_t01", TransectAssembler.Assemble("segment", frames, new TransectSettings(10)).First().Id);
        Assert.Equal(3, read);
    }

    [Fact]
    public void Unknown_times_and_positions_at_a_join_change_neither_the_overlap_nor_the_length()
    {
        var frames = Flight.Frames(3, overlap: 12);
        foreach (var navigation in frames.Select(frame => frame.Frame.Outline.Navigation!))
        {
            foreach (var values in new[] { navigation.GpsTimeSeconds, navigation.LatitudeDegrees })
            {
                Array.Fill(values, double.NaN, 0, 20);
                Array.Fill(values, double.NaN, 250, 6);
            }
        }

        AssertWhole(frames.Assemble(), 744);
    }

    [Fact]
    public void A_frame_with_no_positions_takes_its_neighbours_spacing()
    {
        var frames = Flight.Frames(3, overlap: 12);
        Array.Fill(frames[1].Frame.Outline.Navigation!.LatitudeDegrees, double.NaN);

        var transects = frames.Assemble();

        AssertWhole(transects, 744);
        Assert.Equal([true, false, true], transects[0].Pieces.Select(piece => piece.Located));
    }

    [Fact]
    public void Wild_positions_add_no_length()
    {
        var frames = Flight.Frames(2);
        var navigation = frames[0].Frame.Outline.Navigation!;
        Array.Fill(navigation.LongitudeDegrees, 0, 100, 10);
        (navigation.LatitudeDegrees[0], navigation.LatitudeDegrees[50], navigation.LatitudeDegrees[255]) = (30, 45, -20);

        AssertWhole(frames.Assemble(), 512);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(25.6)]
    [InlineData(86_400)]
    public void A_clock_that_jumps_back_loses_no_trace(double seconds)
    {
        var frames = Flight.Frames(2);
        frames[1] = frames[1].WithNavigation(navigation => navigation with { GpsTimeSeconds = [.. navigation.GpsTimeSeconds.Select(time => time - seconds)] });

        var transects = frames.Assemble();

        AssertWhole(transects, 512);
        Assert.Contains("GPS time", Assert.Single(transects[0].Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_clock_that_runs_backwards_throughout_still_shows_the_overlap() => AssertWhole(
        Flight.Frames(3, overlap: 12).Select(frame => frame.WithNavigation(navigation => navigation with { GpsTimeSeconds = [.. navigation.GpsTimeSeconds.Select(time => 3e9 - time)] })).Assemble(),
        744);

    [Fact]
    public void A_stopped_clock_loses_no_trace() =>
        AssertWhole(Flight.Frames(2).Select(frame => frame.WithNavigation(navigation => navigation with { GpsTimeSeconds = new double[256] })).Assemble(), 512);

    [Fact]
    public void A_repeated_frame_is_left_out_and_named()
    {
        var transects = new[] { Flight.Frame(1, 0, 256), Flight.Frame(2, 0, 256), Flight.Frame(3, 256, 256) }.Assemble();

        AssertWhole(transects, 512);
        Assert.StartsWith("frame_002: every trace", Assert.Single(transects[0].Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_gap_in_the_flight_counts_towards_the_length_and_makes_no_empty_transect()
    {
        var transects = new[] { Flight.Frame(1, 0, 100), Flight.Frame(2, 400, 100), Flight.Frame(3, 9000, 100) }.Assemble(lengthKm: 10);

        Assert.Equal([7.2355, 1.4355], transects.Select(transect => Math.Round(transect.LengthKm!.Value, 4)));
    }

    [Fact]
    public void Frames_without_navigation_abut_have_no_length_and_are_cut_only_between_frames()
    {
        var transects = Flight.Frames(5).Select(frame => frame.AsPicture()).Assemble(lengthKm: 10);

        Assert.Equal(Enumerable.Range(0, 1280), transects.Stations());
        Assert.Equal([(3, null), (2, null)], transects.Select(transect => (transect.Pieces.Count, transect.LengthKm)));
        Assert.Equal([(1, 1), (2, 2)], transects.Identities());
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(6, 1)]
    [InlineData(25, 1)]
    [InlineData(0, 3)]
    [InlineData(6, 3)]
    [InlineData(6, 5)]
    public void Picture_blocks_show_their_overlap_by_their_speckle(int overlap, int smoothedTraces)
    {
        var random = new Random(overlap);
        var speckle = new Raster(800, 400, [.. Enumerable.Range(0, 800 * 400).Select(_ => 50 * random.NextSingle())]);
        float Brightness(int station, int bin)
        {
            var depth = bin - 50 - 15 * Math.Sin(station / 60.0);
            var echo = depth < 0 ? 0 : 90 * Math.Exp(-depth * depth / 8) + Math.Exp(-depth / 150) * (60 + 40 * Math.Pow(Math.Cos(depth / 7), 8));
            return (float)echo + Enumerable.Range(station, smoothedTraces).Average(near => speckle[near, bin]);
        }

        var frames = Enumerable.Range(0, 3).Select(block =>
        {
            var first = block * (256 - overlap);
            var samples = new Raster(256, 400, [.. Enumerable.Range(0, 256 * 400).Select(at => Brightness(first + at / 400, at % 400))]);
            var outline = FramePreparer.Prepare(new Echogram { Samples = samples, Scale = SampleScale.Brightness }, new PreparationSettings()).Outline;
            return new SegmentFrame($"block_{block}", block, $"{first}", new TracedFrame(outline, []));
        });

        Assert.Equal(Enumerable.Range(0, 768 - 2 * overlap), frames.Assemble().Stations());
    }

    [Fact]
    public void No_frames_make_no_transect() => Assert.Empty(Array.Empty<SegmentFrame>().Assemble());

    [Fact]
    public void Any_segment_name_gives_a_plain_folder_name_of_its_own()
    {
        var ids = new[] { "../up", "..\\up", "___up", "-rf", "<b>", "é", "", new string('x', 300) }.Select(name => new Transect(name, 1, [], [], []).Id).ToList();

        Assert.All(ids, id => Assert.Matches("^[A-Za-z0-9_][A-Za-z0-9_-]{1,100}$", id));
        Assert.Distinct(ids);
    }

    private static void AssertWhole(List<Transect> transects, int stations)
    {
        Assert.Equal(Enumerable.Range(0, stations), transects.Stations());
        Assert.Equal((stations - 1) * Flight.StationMetres / 1000, Assert.Single(transects).LengthKm!.Value, 1e-4);
        Assert.Equal([(1, 1), (2, 2)], transects.Identities());
    }
}
