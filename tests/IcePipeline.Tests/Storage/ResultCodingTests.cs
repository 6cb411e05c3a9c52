using System.Text.Json;
using System.Text.Json.Serialization;
using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Storage;

public sealed class ResultCodingTests
{
    private static readonly TracedLayer Layer = new(1, [3.25f, float.NaN], [0.5f, 0], [false, true]);
    private static readonly JsonSerializerOptions WithNaN = new() { NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_inferred_frame_comes_back_with_every_value(bool full)
    {
        var outline = new FrameOutline
        {
            Bins = 9,
            Time = full ? new TimeAxis(1e-6, 2e-10, [1, 2, 3]) : null,
            Navigation = full ? new Navigation([1, 2, 3], [4, 5, double.NaN], [7, 8, 9], [10, 11, 12], [13, 14, 15]) : null,
            Recording = full ? new Recording("2012_Grønland", "20120330_04", "snow", true) : new Recording(),
            Surface = full ? Layer : null,
            Mapping = new PictureMapping(2, 3, 1.5, [0.1f, 0.2f, 0.3f]) { ColumnEdges = full ? [0, 0.5, 2, 3] : null },
            SurfaceDoubt = full ? "it is faint" : null,
            Preview = [1, 2, 3, 4, 5, 6],
            Warnings = full ? ["one", "two"] : [],
        };
        var frame = new InferredFrame(outline, new RidgeMap([0, 1, 1, 2], [0.5f, 1.5f], [0.9f, 0.1f]));

        Assert.Equal(Text(frame), Text(ResultCoding.DecodeInferred(ResultCoding.Encode(frame))));
    }

    [Fact]
    public void Layers_that_version_1_stored_are_read()
    {
        var stored = Convert.FromHexString("01000000 01000000 07000000 01000000 00000040 01000000 0000003F 01000000 01".Replace(" ", ""));
        TracedLayer[] layers = [new(7, [2], [0.5f], [true])];

        Assert.Equal(Text(layers), Text(ResultCoding.DecodeLayers(stored)));
    }

    [Fact]
    public void A_newer_version_is_refused() => Assert.Throws<UnusableInputException>(() => ResultCoding.DecodeLayers([99, 0, 0, 0, 0, 0, 0, 0]));

    [Fact]
    public async Task A_damaged_result_is_read_or_said_to_be_damaged()
    {
        var outline = new FrameOutline { Bins = 9, Time = null, Navigation = null, Recording = new Recording("2012"), Surface = Layer, Mapping = new PictureMapping(2, 3, 1.5, [0.1f, 0.2f, 0.3f]), Preview = [1, 2], Warnings = ["one"] };

        var failures = await Mutants.FailuresAsync(ResultCoding.Encode(new InferredFrame(outline, new RidgeMap([0, 1], [0.5f], [0.9f]))), Mutants.OfBinary, bytes => ResultCoding.DecodeInferred(bytes));

        Assert.All(failures, failure => Assert.StartsWith("A stored result", failure.Message));
    }

    private static string Text(object value) => JsonSerializer.Serialize(value, WithNaN);
}
