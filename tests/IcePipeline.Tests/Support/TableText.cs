using System.Text;
using IcePipeline.Formats.Tables;

namespace IcePipeline.Tests.Support;

internal static class TableText
{
    public static TableFile AsTable(this byte[] bytes, string name) => new(name, () => new MemoryStream(bytes));

    public static TableFile AsTable(this string text, string name) => Encoding.UTF8.GetBytes(text).AsTable(name);
}
