using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Stitch;

namespace IcePipeline.Tests.Pipeline.Stitch;

public sealed class SurfaceJoinTests
{
    private static readonly Flight Flight = new();

    [Theory]
    [InlineData(5, 2, 0, new[] { 2 })]
    [InlineData(3, 0, 12, new[] { 0 })]
    [InlineData(2, 1, 12, new[] { 0, 1 })]
    public void A_frame_that_takes_a_layer_for_its_surface_is_doubted_and_the_layers_keep_their_numbers(int count, int odd, int overlap, int[] doubted)
    {
        var frames = Flight.Frames(count, overlap);
        var (outline, layers) = frames[odd].Frame;
        var sunk = outline with { Surface = layers[0], Mapping = outline.Mapping with { TopBins = [.. layers[0].Bins.Select(bin => bin - 8)] } };
        frames[odd] = frames[odd] with { Frame = new TracedFrame(sunk, [.. layers.Skip(1)]) };

        var transects = frames.Assemble();

        Assert.Equal(doubted, Doubted(transects));
        Assert.Equal(Flight.Years.Length, transects.Identities().Count);
    }

    [Fact]
    public void A_time_axis_that_shifts_surface_and_layers_alike_raises_no_doubt()
    {
        var frames = Flight.Frames(3);
        frames[1] = frames[1].With(outline => outline with { Time = outline.Time! with { FirstSeconds = outline.Time.FirstSeconds + 14 * Flight.RowSeconds } });

        Assert.Empty(Doubted(frames.Assemble()));
    }

    private static int[] Doubted(List<Transect> transects) =>
        [.. Assert.Single(transects).Pieces.Index().Where(piece => piece.Item.Outline.SurfaceDoubt is not null).Select(piece => piece.Index)];
}
