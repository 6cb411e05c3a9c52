using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Date.Flights;
using IcePipeline.Pipeline.Date.Stacking;

namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>The stored form of what a segment shows to the flights that meet it. Its key holds the program's version, so only the program that wrote it reads it.</summary>
internal static class FlightLineCoding
{
    public static string Key(string assemblyDigest) => Digests.Key("flights", assemblyDigest);

    public static byte[] Encode(FlightLine line) => ResultCoding.Write(writer =>
    {
        writer.Write(JsonSerializer.Serialize(line with { Blocks = [.. line.Blocks.Select(block => block with { Reflections = [] })] }, Json.Compact));
        line.Blocks.ToList().ForEach(block => writer.WriteArray(block.Reflections));
    });

    public static FlightLine Decode(byte[] bytes) => ResultCoding.Read(bytes, reader =>
    {
        var line = JsonSerializer.Deserialize<FlightLine>(reader.ReadString(), Json.Compact)!;
        return line with { Blocks = [.. line.Blocks.Select(block => block with { Reflections = reader.ReadArray<Reflection>() })] };
    });
}
