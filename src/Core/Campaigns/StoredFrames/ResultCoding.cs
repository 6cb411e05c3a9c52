using System.Text.Json;
using IcePipeline.Common;
using IcePipeline.Pipeline.Pick;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Read;
using IcePipeline.Storage;

namespace IcePipeline.Campaigns.StoredFrames;

/// <summary>The stored form of an inferred frame, and of the layers picked from it. Each begins with the number of its layout.</summary>
internal static class ResultCoding
{
    /// <summary>Part of every result's key. Raising it would hide the echograms of all earlier results.</summary>
    public const int Version = 1;

    // What each entry begins with. Layout 2 added the columns' edges and the doubt about the surface, and 3 the power.
    private const int Layout = 3;

    public static byte[] Encode(InferredFrame frame) => Write(writer =>
    {
        WriteOutline(writer, frame.Outline);
        writer.WriteArray(frame.Ridges.ColumnStarts);
        writer.WriteArray(frame.Ridges.Rows);
        writer.WriteArray(frame.Ridges.Strengths);
        if (frame.Outline.Classes is { } classes)
        {
            writer.WriteArray(classes);
        }
    });

    public static InferredFrame DecodeInferred(byte[] bytes) => Read(bytes, reader =>
    {
        var (outline, ridges) = (ReadOutline(reader), new RidgeMap(reader.ReadArray<int>(), reader.ReadArray<float>(), reader.ReadArray<float>()));
        return new InferredFrame(reader.BaseStream.Position < bytes.Length ? outline with { Classes = reader.ReadArray<byte>() } : outline, ridges);
    });

    public static byte[] Encode(IReadOnlyList<TracedLayer> layers) => Write(writer => writer.WriteList(layers, layer => WriteLayer(writer, layer)));

    public static IReadOnlyList<TracedLayer> DecodeLayers(byte[] bytes) => Read(bytes, reader => reader.ReadList(() => ReadLayer(reader)));

    public static byte[] Write(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Layout);
        write(writer);
        return stream.ToArray();
    }

    public static T Read<T>(byte[] bytes, Func<Reader, T> read)
    {
        using var reader = new Reader(bytes);
        try
        {
            reader.Layout = reader.ReadInt32();
            StoredVersion.Check("A stored result", reader.Layout, Layout);
            return read(reader);
        }
        catch (Exception fault) when (fault is IOException or FormatException or JsonException)
        {
            throw new IOException("A stored result is damaged. Use another store, or delete this one.", fault);
        }
    }

    public static void WriteOutline(BinaryWriter writer, FrameOutline outline)
    {
        writer.Write(outline.Bins);
        writer.WriteOptional(outline.Time, time =>
        {
            writer.Write(time.FirstSeconds);
            writer.Write(time.IntervalSeconds);
            writer.WriteOptional(time.ShiftBins, writer.WriteArray);
        });
        writer.WriteOptional(outline.Navigation, navigation =>
        {
            writer.WriteArray(navigation.GpsTimeSeconds);
            writer.WriteArray(navigation.LatitudeDegrees);
            writer.WriteArray(navigation.LongitudeDegrees);
            writer.WriteArray(navigation.ElevationMetres);
            writer.WriteArray(navigation.RollRadians);
        });
        writer.Write(JsonSerializer.Serialize(outline.Recording, Json.Compact));
        writer.WriteOptional(outline.Surface, surface => WriteLayer(writer, surface));
        writer.Write(outline.Mapping.Rows);
        writer.Write(outline.Mapping.Columns);
        writer.Write(outline.Mapping.BinsPerRow);
        writer.WriteArray(outline.Mapping.TopBins);
        writer.WriteArray(outline.Preview);
        writer.WriteList(outline.Warnings, writer.Write);
        writer.WriteOptional(outline.Mapping.ColumnEdges, writer.WriteArray);
        writer.WriteOptional(outline.SurfaceDoubt, writer.Write);
        writer.WriteOptional(outline.Power, power =>
        {
            writer.WriteArray(power.Levels);
            writer.Write(power.LowestDb);
            writer.Write(power.StepDb);
            writer.Write(power.Measured);
        });
    }

    public static FrameOutline ReadOutline(Reader reader)
    {
        var outline = ReadFirstLayout(reader);
        return reader.Layout < 2 ? outline : outline with
        {
            Mapping = outline.Mapping with { ColumnEdges = reader.ReadOptional(reader.ReadArray<double>) },
            SurfaceDoubt = reader.ReadOptional(reader.ReadString),
            Power = reader.Layout < 3 ? null : reader.ReadOptional(() => new PowerPicture(reader.ReadArray<byte>(), reader.ReadSingle(), reader.ReadSingle(), reader.ReadBoolean())),
        };
    }

    private static FrameOutline ReadFirstLayout(BinaryReader reader) => new()
    {
        Bins = reader.ReadInt32(),
        Time = reader.ReadOptional(() => new TimeAxis(reader.ReadDouble(), reader.ReadDouble(), reader.ReadOptional(reader.ReadArray<double>))),
        Navigation = reader.ReadOptional(() => new Navigation(
            reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>(), reader.ReadArray<double>())),
        Recording = JsonSerializer.Deserialize<Recording>(reader.ReadString(), Json.Compact)!,
        Surface = reader.ReadOptional(() => ReadLayer(reader)),
        Mapping = new PictureMapping(reader.ReadInt32(), reader.ReadInt32(), reader.ReadDouble(), reader.ReadArray<float>()),
        Preview = reader.ReadArray<byte>(),
        Warnings = reader.ReadList(reader.ReadString),
    };

    private static void WriteLayer(BinaryWriter writer, TracedLayer layer)
    {
        writer.Write(layer.FirstTrace);
        writer.WriteArray(layer.Bins);
        writer.WriteArray(layer.Confidence);
        writer.WriteArray(layer.Bridged);
    }

    private static TracedLayer ReadLayer(BinaryReader reader) =>
        new(reader.ReadInt32(), reader.ReadArray<float>(), reader.ReadArray<float>(), reader.ReadArray<bool>());

    internal sealed class Reader(byte[] bytes) : BinaryReader(new MemoryStream(bytes))
    {
        public int Layout { get; set; }
    }
}
