using System.CodeDom.Compiler;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace IcePipeline.Tests.Promises;

/// <summary>An assembly's public types and members, a line each, with all that a caller's source or binary can depend on.</summary>
internal static class PublicApi
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    public static IEnumerable<string> Of(Assembly assembly) =>
        assembly.GetExportedTypes().Where(type => !type.IsDefined(typeof(GeneratedCodeAttribute)) && !type.Namespace!.StartsWith("OrleansCodeGen", StringComparison.Ordinal)).SelectMany(Lines);

    private static IEnumerable<string> Lines(Type type) =>
    [
        $"{type.FullName} : {Name(type.BaseType ?? typeof(object))}",
        .. type.IsEnum ? [] : type.GetInterfaces().Select(face => $"{type.FullName} : {Name(face)}"),
        .. type.GetMembers(Own).Where(member => !member.IsDefined(typeof(CompilerGeneratedAttribute))).SelectMany(Lines).Select(line => $"{type.FullName}.{line}"),
    ];

    private static IEnumerable<string> Lines(MemberInfo member) => member switch
    {
        FieldInfo { IsLiteral: true } field => [$"{field.Name} = {field.GetRawConstantValue()}"],
        FieldInfo { IsSpecialName: false } field => [$"{field.Name} -> {Name(field.FieldType)}"],
        PropertyInfo property => property.GetAccessors().Select(accessor =>
            $"{property.Name}.{accessor.Name[..3]} -> {Name(property.PropertyType)}{(property.IsDefined(typeof(RequiredMemberAttribute)) ? ", required" : "")}"),
        ConstructorInfo constructor => [$"new({Parameters(constructor)})"],
        MethodInfo method when !method.IsSpecialName || method.Name.StartsWith("op_", StringComparison.Ordinal) =>
            [$"{method.Name}({Parameters(method)}) -> {(method.IsStatic ? "static " : "")}{Name(method.ReturnType)}"],
        _ => [],
    };

    private static string Parameters(MethodBase method) =>
        string.Join(", ", method.GetParameters().Select(parameter => $"{Name(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? $" = {parameter.DefaultValue ?? "default"}" : "")}"));

    private static string Name(Type type) => type.IsGenericType ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Name))}>" : type.Name;
}
