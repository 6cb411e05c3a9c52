using PureHDF;

namespace IcePipeline.Formats.Hdf5;

/// <summary>Reads attributes whatever their width. Each gives null for one that is absent or of another kind.</summary>
internal static class Hdf5Attributes
{
    public static string? Text(this IH5Object item, string name) =>
        Find(item, name) is { Type.Class: H5DataTypeClass.String or H5DataTypeClass.VariableLength } attribute ? attribute.Read<string[]>()[0]?.TrimEnd('\0', ' ') : null;

    public static double? Number(this IH5Object item, string name) => Find(item, name) is not { } attribute ? null : (attribute.Type.Class, attribute.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 4) => attribute.Read<float[]>()[0],
        (H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double[]>()[0],
        (H5DataTypeClass.FixedPoint, 1) => attribute.Type.FixedPoint.IsSigned ? attribute.Read<sbyte[]>()[0] : attribute.Read<byte[]>()[0],
        (H5DataTypeClass.FixedPoint, 2) => attribute.Type.FixedPoint.IsSigned ? attribute.Read<short[]>()[0] : attribute.Read<ushort[]>()[0],
        (H5DataTypeClass.FixedPoint, 4) => attribute.Type.FixedPoint.IsSigned ? attribute.Read<int[]>()[0] : attribute.Read<uint[]>()[0],
        (H5DataTypeClass.FixedPoint, 8) => attribute.Type.FixedPoint.IsSigned ? attribute.Read<long[]>()[0] : (double)attribute.Read<ulong[]>()[0],
        _ => null,
    };

    /// <summary>The attribute, if it is there and holds from one to a few values.</summary>
    public static IH5Attribute? Find(this IH5Object item, string name) =>
        item.AttributeExists(name) && item.Attribute(name) is { Space: { Type: not H5DataspaceType.Null, Dimensions: [] or [> 0 and <= 64] } } attribute ? attribute : null;
}
