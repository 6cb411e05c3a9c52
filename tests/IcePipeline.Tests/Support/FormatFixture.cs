using IcePipeline.Pipeline.Read;

namespace IcePipeline.Tests.Support;

/// <summary>The files that tests/fixtures/formats/write.py wrote. It says what they hold.</summary>
internal static class FormatFixture
{
    public static byte[] Bytes(string name) => File.ReadAllBytes(Repository.Fixture("formats", name));

    public static Echogram Frame(string name) => FrameReader.Read(name, Bytes(name));

    public static Echogram SharedFrame(params string[] path) => FrameReader.Read(path[^1], File.ReadAllBytes(Repository.Shared(path)));

    /// <summary>NaN must be matched by NaN.</summary>
    public static void AssertNear(IEnumerable<float> expected, IEnumerable<float> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => float.IsNaN(a) ? float.IsNaN(b) : Math.Abs(a - b) <= tolerance);
}
