using IcePipeline.Campaigns.StoredFrames;
using IcePipeline.Common;
using IcePipeline.Pipeline.Prepare;
using IcePipeline.Pipeline.Score.Labels;
using IcePipeline.Training;

namespace IcePipeline.Campaigns.TrainingData;

/// <summary>The stored form of a labelled frame, and of an example made from it.</summary>
internal static class FrameCoding
{
    public static byte[] Encode(LabelledFrame labelled) => ResultCoding.Write(writer =>
    {
        ResultCoding.WriteOutline(writer, labelled.Frame.Outline with { Power = null });
        writer.WriteArray(labelled.Frame.Picture.Values);
        writer.WriteList(labelled.Labels.Layers, writer.WriteArray);
        writer.Write(labelled.Labels.Simulated);
        writer.WriteOptional(labelled.Labels.StoredMaps, maps => writer.WriteList(maps, writer.WriteArray));
        writer.WriteOptional(labelled.Labels.Unreviewed, layers => writer.WriteList(layers, writer.WriteArray));
    });

    public static LabelledFrame DecodeFrame(byte[] bytes) => ResultCoding.Read(bytes, reader =>
    {
        var outline = ResultCoding.ReadOutline(reader);
        return new LabelledFrame(
            new PreparedFrame(outline, new Raster(outline.Mapping.Rows, outline.Mapping.Columns, reader.ReadArray<float>())),
            new LayerLabels(outline.Traces, outline.Bins, reader.ReadList(reader.ReadArray<float>))
            {
                Simulated = reader.ReadBoolean(),
                StoredMaps = reader.ReadOptional(() => reader.ReadList(reader.ReadArray<bool>)),
                Unreviewed = reader.ReadOptional(() => reader.ReadList(reader.ReadArray<float>)),
            });
    });

    public static byte[] Encode(Example example) => ResultCoding.Write(writer =>
    {
        writer.Write(example.Rows);
        writer.Write(example.Columns);
        writer.WriteArray(example.Levels);
        writer.WriteArray(example.Marks);
    });

    public static Example DecodeExample(byte[] bytes) =>
        ResultCoding.Read(bytes, reader => new Example(reader.ReadInt32(), reader.ReadInt32(), reader.ReadArray<sbyte>(), reader.ReadArray<Mark>()));
}
