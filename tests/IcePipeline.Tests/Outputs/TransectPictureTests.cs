using IcePipeline.Outputs.Charts;
using IcePipeline.Outputs.Pictures;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Stitch;
using IcePipeline.Tests.Pipeline.Stitch;
using SkiaSharp;

namespace IcePipeline.Tests.Outputs;

public sealed class TransectPictureTests
{
    private static readonly Flight Level = new() { Years = [50], Swell = 0, OwnSwell = 0 };

    [Fact]
    public void Layers_and_echoes_lie_at_their_time_and_distance_and_gaps_stay_empty()
    {
        var frames = (Level with { Shows = (_, station) => station is < 100 or > 130 }).Frames(3);
        frames.RemoveAt(1);
        frames[0].Frame.Outline.Preview.AsSpan((8 + 79) * 256, 3 * 256).Fill(255);
        Array.Fill(frames[0].Frame.Layers[0].Bridged, true, 20, 40);
        var transect = frames.Assemble()[0];
        var view = new TransectView(transect);
        using var picture = Draw(transect);
        SKColor At(double station, double rows) => picture.GetPixel(Chart.Left + (int)view.Across.PixelAt(station * 0.0145), Chart.Top + (int)view.Down.PixelAt(rows * 0.21));

        Assert.All([At(10, 50), At(200, 50), At(600, 50)], colour => Assert.True(Math.Abs(colour.Blue - colour.Red) > 60));
        Assert.Equal(At(115, 30), At(115, 50));
        Assert.True(At(115, 80).Red > At(115, 74).Red + 100);
        Assert.All([At(380, 30), At(380, 50)], colour => Assert.Equal(new SKColor(0xdd, 0xe6, 0xee), colour));
        var bridge = Enumerable.Range(25, 30).Select(station => At(station, 50)).ToList();
        Assert.All(bridge, colour => Assert.Equal(colour.Red, colour.Blue));
        Assert.True(bridge.Max(colour => colour.Red) > bridge.Min(colour => colour.Red) + 100);
    }

    [Fact]
    public void Empty_depth_is_cropped_but_a_single_picture_is_whole()
    {
        var frame = (Level with { Years = [50, 600], Shows = (layer, _) => layer == 1 }).Frame(1, 0, 256);

        var (timed, plain) = (new TransectView(new[] { frame }.Assemble()[0]), new TransectView(new[] { frame.AsPicture() }.Assemble()[0]));

        Assert.InRange(timed.Down.To, 60 * 0.21, 300 * 0.21);
        Assert.Equal(("Row", -0.5, frame.Frame.Outline.Bins - 0.5), (plain.Down.Title, plain.Down.From, plain.Down.To));
        Assert.Equal(("Trace", -0.5, 255.5), (plain.Across.Title, plain.Across.From, plain.Across.To));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Only_simulated_data_is_marked_so_and_the_title_is_drawn(bool simulated)
    {
        using var picture = Draw(new[] { Level.Frame(1, 0, 64).With(outline => outline with { Recording = new Recording(Simulated: simulated) }) }.Assemble()[0]);

        var heading = picture.Pixels[..(42 * picture.Width)];
        Assert.Equal(simulated, picture.Pixels.Contains(new SKColor(0xff, 0xe9, 0xb3)));
        Assert.True(heading.Count(colour => colour.Red < 90) > 200);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(40)]
    public void Frames_with_next_to_nothing_in_them_can_be_drawn(int traces)
    {
        var frame = (Level with { Years = [] }).Frame(1, 0, traces).With(outline => outline with { Surface = null, Preview = new byte[outline.Preview.Length] });
        var parked = frame.WithNavigation(navigation => navigation with { LongitudeDegrees = [.. Enumerable.Repeat(10.0, traces)] });
        SegmentFrame[][] segments = [[frame], [frame.AsPicture()], [parked], [frame, Level.Frame(2, traces, 1).AsPicture()], [frame.AsPicture(), Level.Frame(3, 90, 1)]];

        foreach (var frames in segments)
        {
            using var picture = Draw(frames.Assemble()[0]);
            Assert.InRange(picture.Width, 700, 2000);
            Assert.InRange(picture.Height, 400, 1300);
        }
    }

    private static SKBitmap Draw(Transect transect) => SKBitmap.Decode(TransectFilesTests.File(transect, "echogram.png"));
}
