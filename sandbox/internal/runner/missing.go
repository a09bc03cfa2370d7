package runner

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// missingAPIs are what browsers have and the page lacks, as globals or as methods.
const missingAPIs = `ResizeObserver ReportingObserver WebSocket WebTransport Worker SharedWorker EventSource
BroadcastChannel indexedDB caches Intl customElements Notification Audio Option FileReader File FileList ReadableStream
WritableStream TransformStream CompressionStream DecompressionStream WebAssembly WeakRef FinalizationRegistry Atomics
SharedArrayBuffer CSS XMLSerializer XPathResult XPathEvaluator XSLTProcessor NodeFilter TreeWalker Range Selection
ShadowRoot Attr NamedNodeMap CharacterData DocumentType Location History Navigator Screen Touch TouchEvent WheelEvent
DragEvent ClipboardEvent SubmitEvent ProgressEvent AnimationEvent TransitionEvent PageTransitionEvent BeforeUnloadEvent
PromiseRejectionEvent DataTransfer visualViewport getSelection cookieStore trustedTypes
OffscreenCanvas ImageData Path2D createImageBitmap AudioContext FontFace speechSynthesis PaymentRequest URLPattern
Animation scrollBy print
getContext toDataURL attachShadow animate createRange createTreeWalker createNodeIterator evaluate elementFromPoint
elementsFromPoint execCommand scrollIntoView checkValidity reportValidity setCustomValidity checkVisibility showModal
requestFullscreen setSelectionRange getAttributeNS setAttributeNS isEqualNode adoptNode startViewTransition
importKey exportKey generateKey deriveKey deriveBits sign encrypt decrypt createObjectURL revokeObjectURL
getBattery vibrate`

// onMissingObjects are methods of what navigator lacks, such as clipboard.
const onMissingObjects = `writeText|readText|getCurrentPosition|watchPosition|getUserMedia|getHighEntropyValues`

// missingFamilies are the browser's classes that go by a prefix.
const missingFamilies = `^(HTML|SVG|CSS|DOM|IDB|RTC|WebGL|Media|Performance|Canvas|Speech)[A-Z]`

// missingName finds a name in the three ways in which goja says that it is missing.
var missingName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\w+) is not defined|has no member '(\w+)'|read property '(` + onMissingObjects + `)'`)
})

// missingAPI returns the browser API whose absence caused an error, or "".
func missingAPI(thrown *Thrown) string {
	message := thrown.Text
	if thrown.Global != "" {
		message = thrown.Global + " is not defined"
	}
	match := missingName().FindStringSubmatch(message)
	if match == nil {
		return ""
	}
	name := strings.Join(match[1:], "")
	isListed := match[3] != "" || slices.Contains(strings.Fields(missingAPIs), name)
	if !isListed && !regexp.MustCompile(missingFamilies).MatchString(match[1]) {
		return ""
	}
	return name
}
