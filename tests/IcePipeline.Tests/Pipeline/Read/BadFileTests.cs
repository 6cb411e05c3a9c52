using System.Text;
using IcePipeline.Common;
using IcePipeline.Formats;
using IcePipeline.Pipeline.Read;
using IcePipeline.Pipeline.Score.Labels;
using static IcePipeline.Tests.Support.FormatFixture;

namespace IcePipeline.Tests.Pipeline.Read;

public sealed class BadFileTests
{
    public static TheoryData<string> OneOfEachFormat => ["frame-v5.mat", "frame-big-endian.mat", "frame-v73.mat", "frame.nc", "palette.png", "deep.png", "deep.tiff", "rgb.tiff", "grey.jpg"];

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("flight notes\n", "is text")]
    [InlineData("\n<!doctype html><title>Sign in</title>", "web page")]
    [InlineData("CDF\u0001", "classic NetCDF")]
    [InlineData("\u0001\u0002\u0003", "unknown format")]
    public void An_empty_or_foreign_file_is_named_with_its_cause(string contents, string cause) => AssertRefused(Encoding.Latin1.GetBytes(contents), cause);

    [Theory]
    [InlineData("frame-short-time.mat", "5 values for 8 bins")]
    [InlineData("prediction.mat", "It holds img")]
    [InlineData("too-large.nc", "past the limit")]
    [InlineData("stored-elsewhere.nc", "other files")]
    [InlineData("link-loop.mat", "leads nowhere")]
    [InlineData("zstd.nc", "nccopy")]
    [InlineData("frame-big-endian.nc", "big-endian")]
    public void A_file_that_cannot_be_used_is_named_with_its_cause(string name, string cause) => AssertRefused(Bytes(name), cause);

    [LinuxFact]
    public void A_link_to_another_file_is_not_read()
    {
        var bytes = Bytes("link-elsewhere.mat");
        Encoding.UTF8.GetBytes("/." + Repository.Fixture("formats", "frame-v73.mat").PadLeft(248, '/'), bytes.AsSpan(bytes.AsSpan().IndexOf("????"u8)));
        AssertRefused(bytes, "other files");
    }

    [Theory]
    [MemberData(nameof(OneOfEachFormat))]
    public void A_truncated_file_is_an_error_and_never_half_a_frame(string name)
    {
        var bytes = Bytes(name);
        Assert.All([0.33, 0.6, 0.93], share => AssertRefused(bytes[..(int)(bytes.Length * share)], "truncated"));
    }

    [Theory]
    [MemberData(nameof(OneOfEachFormat))]
    [InlineData("layer_v73.mat")]
    [InlineData("layer_numbered.mat")]
    public async Task A_mutated_file_gives_a_result_or_a_clear_error(string name)
    {
        Action<byte[]> read = name.StartsWith("layer", StringComparison.Ordinal) ? bytes => LabelReader.Read(name, bytes) : bytes => FrameReader.Read(name, bytes);

        var failures = await Mutants.FailuresAsync(Bytes(name), Mutants.OfBinary, read);

        Assert.All(failures, failure => Assert.StartsWith($"{name}: ", Assert.IsAssignableFrom<UnusableInputException>(failure).Message));
    }

    [Fact]
    public void A_label_file_is_no_frame_and_no_fault() => Assert.Equal("label file", Assert.Throws<NotAFrameException>(() => Frame("layer_numbered.mat")).Kind);

    [SharedTheory]
    [InlineData("20181030_01", "Data_20181030_01_001.mat", "layer file")]
    [InlineData("20181103_01", "Data_20181103_01_001.mat", "layer file")]
    [InlineData("20181103_01", "layer_20181103_01.mat", "layer organizer file")]
    public void A_layer_file_is_no_frame_and_no_fault(string segment, string name, string kind) =>
        Assert.Equal(kind, Assert.Throws<NotAFrameException>(() => SharedFrame("layer-files", segment, name)).Kind);

    [SharedTheory]
    [InlineData(1)]
    [InlineData(11)]
    [InlineData(13)]
    [InlineData(15)]
    public void Other_matlab_files_are_named_as_not_echograms(int number) =>
        AssertRefused(File.ReadAllBytes(Repository.Shared("matlab", $"v73-testfile{number}.mat")), "not an echogram");

    private static void AssertRefused(byte[] bytes, string cause)
    {
        var message = Assert.Throws<UnusableInputException>(() => FrameReader.Read("Data_x.mat", bytes)).Message;
        Assert.StartsWith("Data_x.mat: ", message);
        Assert.Contains(cause, message);
    }
}
