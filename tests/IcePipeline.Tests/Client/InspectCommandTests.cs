namespace IcePipeline.Tests.Client;

public sealed class InspectCommandTests
{
    [Fact]
    public async Task Inspect_gives_the_size_scale_and_length_of_a_frame()
    {
        var frame = (await Icepipe.RunAsync("inspect", Repository.Fixture("formats", "frame.nc"), "--json")).Json;

        Assert.Equal(("netcdf", 6, 8, 0), (frame.GetProperty("format").GetString(), frame.GetProperty("traces").GetInt32(), frame.GetProperty("bins").GetInt32(), frame.GetProperty("warnings").GetArrayLength()));
        Assert.Equal(0.2, frame.GetProperty("sample_interval_ns").GetDouble(), 1e-9);
        Assert.Equal("2012-04-01T13:53:20Z", frame.GetProperty("start_utc").GetString());

        // A degree of latitude is 111.59 km at 72 degrees.
        Assert.Equal(0.005 * 111.59, frame.GetProperty("length_km").GetDouble(), 1e-3);
    }

    [Fact]
    public async Task A_picture_has_a_null_length()
    {
        var outcome = await Icepipe.RunAsync("inspect", Repository.Fixture("formats", "grey.png"), "--json");
        Assert.Equal(System.Text.Json.JsonValueKind.Null, outcome.Json.GetProperty("length_km").ValueKind);
    }

    [Theory]
    [InlineData("absent.mat", "no such file")]
    [InlineData("", "a folder")]
    [InlineData("layer_numbered.mat", "label file")]
    public async Task What_is_no_frame_exits_2_with_its_cause(string name, string cause)
    {
        var outcome = await Icepipe.RunAsync("inspect", Repository.Fixture("formats", name));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(cause, outcome.Error);
    }
}
