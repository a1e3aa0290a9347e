using System.Reflection;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;
using Hyperion;
using Islands.Runtime.Execution.Messages;

namespace Islands.Runtime.Cluster;

/// <summary>Hyperion, behind a list of the only types that it may make.</summary>
internal static class Wire
{
    /// <summary>Raise it with any change to a message, or to what an epoch computes within one release.</summary>
    public const int Protocol = 2;

    private static readonly Hyperion.Serializer Hyperion = new(SerializerOptions.Default.WithTypeFilter(new AllowList(
        Reachable(typeof(IMessage).Assembly.GetTypes().Where(type => type.IsClass && type.IsAssignableTo(typeof(IMessage)))))));

    /// <summary>Lets Akka carry frames and nothing else of ours, and closes the JSON serializer that would bypass that.</summary>
    public static Config Settings => ConfigurationFactory.ParseString($$"""
        akka.actor {
          serializers { frames = "{{NameOf(typeof(FrameSerializer))}}", json = "{{NameOf(typeof(RefusingSerializer))}}" }
          serialization-bindings { "{{NameOf(typeof(IMessage))}}" = frames }
        }
        """);

    public static byte[] Pack(IMessage message)
    {
        using var stream = new MemoryStream();
        Hyperion.Serialize(message, stream);
        return stream.ToArray();
    }

    public static IMessage Unpack(byte[] bytes) => Hyperion.Deserialize<IMessage>(new MemoryStream(bytes));

    private static string NameOf(Type type) => $"{type.FullName}, {type.Assembly.GetName().Name}";

    private static HashSet<Type> Reachable(IEnumerable<Type> roots)
    {
        var found = new HashSet<Type>();
        var open = new Stack<Type>(roots);
        while (open.TryPop(out var type))
        {
            if (type.IsInterface || !found.Add(type) || type.IsPrimitive || type.IsEnum || type == typeof(string))
            {
                continue;
            }

            var fields = type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic);
            foreach (var part in type.IsArray ? [type.GetElementType()!] : fields.Select(field => field.FieldType))
            {
                open.Push(part);
            }
        }

        return found;
    }

    /// <summary>Hyperion asks by a type's full name when it writes, and by a short one of its own when it reads.</summary>
    private sealed class AllowList(HashSet<Type> types) : ITypeFilter
    {
        private readonly HashSet<string> _names =
        [
            .. types.Select(type => type.AssemblyQualifiedName!),
            .. types.Aggregate(TypeFilterBuilder.Create(), (filter, type) => filter.Include(type)).Build().FilteredTypes,
        ];

        public bool IsAllowed(string typeName) => _names.Contains(typeName);
    }

    /// <summary>
    /// The list goes in through the constructor. Akka 1.5.75 ignores one in a <c>HyperionSerializerSetup</c>, and one in HOCON
    /// refuses to write the very types that it names.
    /// </summary>
    private sealed class FrameSerializer(ExtendedActorSystem system) : HyperionSerializer(
        system,
        new HyperionSerializerSettings(
            false, false, typeof(NoKnownTypes), [], [], true, new AllowList(Reachable([typeof(Frame)]))));

    private sealed class NoKnownTypes : IKnownTypesProvider
    {
        public IEnumerable<Type> GetKnownTypes() => [];
    }

    /// <summary>Stands in for Akka's JSON serializer, which would make any type that a peer names.</summary>
    private sealed class RefusingSerializer : Akka.Serialization.Serializer
    {
        // Akka passes the JSON serializer's settings, so the constructor must take them.
        public RefusingSerializer(ExtendedActorSystem system, Config _)
            : base(system)
        {
        }

        public override int Identifier => 1;

        public override bool IncludeManifest => false;

        public override byte[] ToBinary(object obj) =>
            throw new InvalidOperationException($"{obj.GetType()} may not cross the wire.");

        public override object FromBinary(byte[] bytes, Type type) =>
            throw new InvalidOperationException("JSON messages are refused.");
    }
}
