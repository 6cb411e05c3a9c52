using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Stitch;

public sealed class CoarseNavigationTests
{
    private static readonly Flight Flight = new() { Years = [20, 30] };

    /// <param name="tickTraces">How many traces share a time: 0 for a stopped clock, and NaN for none.</param>
    /// <param name="fixTraces">How many traces share a position.</param>
    [Theory]
    [InlineData(10, 1)]
    [InlineData(13.37, 1)]
    [InlineData(1.5, 1)]
    [InlineData(600, 1)]
    [InlineData(0, 1)]
    [InlineData(double.NaN, 1)]
    [InlineData(1, 10)]
    [InlineData(10, 10)]
    [InlineData(13, 13)]
    public void Every_trace_appears_once_however_seldom_the_clock_and_the_position_change(double tickTraces, int fixTraces)
    {
        foreach (var overlap in new[] { 0, 1, 2, 5, 12, 40 })
        {
            var transect = Assert.Single(Flight.Frames(4, overlap).Select(frame => Coarsened(frame, tickTraces, fixTraces)).Assemble());

            var stations = 1024 - 3 * overlap;
            Assert.Equal(Enumerable.Range(0, stations), new[] { transect }.Stations());
            Assert.Equal((stations - 1) * Flight.StationMetres / 1000, transect.LengthKm!.Value, 0.002);
            Assert.Empty(transect.Warnings);
        }
    }

    [Fact]
    public void A_whole_second_clock_shows_the_overlap_with_no_positions_at_all()
    {
        var frames = Flight.Frames(4, overlap: 4).Select(frame => Coarsened(frame, 10, 1)).ToList();
        frames.ForEach(frame => Array.Fill(frame.Frame.Outline.Navigation!.LatitudeDegrees, double.NaN));

        Assert.Equal(Enumerable.Range(0, 1012), frames.Assemble().Stations());
    }

    [Fact]
    public void A_position_that_sticks_and_then_catches_up_is_no_stop()
    {
        var navigation = Flight.Frame(1, 0, 256).Frame.Outline.Navigation!;
        Array.Fill(navigation.LongitudeDegrees, navigation.LongitudeDegrees[100], 100, 60);

        Assert.All(navigation.AlongTrackMetres()!.Index(), trace => Assert.Equal(trace.Index * Flight.StationMetres, trace.Item, 0.01));
    }

    private static SegmentFrame Coarsened(SegmentFrame frame, double tickTraces, int fixTraces)
    {
        var stations = Enumerable.Range(int.Parse(frame.InputDigest, System.Globalization.CultureInfo.InvariantCulture), 256).ToArray();
        return frame.WithNavigation(navigation => navigation with
        {
            GpsTimeSeconds = [.. stations.Select(station => 1.3e9 + (tickTraces == 0 ? 0 : Math.Floor((station + 3) / tickTraces)))],
            LongitudeDegrees = [.. stations.Select(station => 10 + (station + 3) / fixTraces * fixTraces * Flight.StationMetres / 111_319.4908)],
        });
    }
}
